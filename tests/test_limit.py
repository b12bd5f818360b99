"""Work is bounded by processor time, with the system's timer or without it."""

import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from lessonkit.limit import ProcessorLimit, TooSlow


@pytest.fixture(params=["timer", "no timer, as on Windows"], autouse=True)
def system(request, monkeypatch):
    if request.param != "timer":
        monkeypatch.delattr(signal, "setitimer", raising=False)


def endless():
    while True:
        pass


def stubborn():
    try:
        endless()
    except BaseException:
        endless()


def one_line():
    exec("while True: pass")


@pytest.mark.parametrize("work", [endless, stubborn, one_line])
def test_endless_work_is_stopped(work):
    with pytest.raises(TooSlow), ProcessorLimit(0.05):
        work()


def test_a_pause_costs_nothing():
    with ProcessorLimit(0.1):
        time.sleep(0.3)
        total = sum(n for n in range(1000))
    assert total == 499500


def test_the_outer_limit_outlives_an_inner_one():
    with pytest.raises(TooSlow), ProcessorLimit(0.2):
        with pytest.raises(TooSlow), ProcessorLimit(0.02):
            endless()
        endless()


def test_off_the_main_thread():
    def work():
        with ProcessorLimit(0.05):
            endless()

    with ThreadPoolExecutor() as pool:
        assert isinstance(pool.submit(work).exception(), TooSlow)


def test_nothing_is_left_behind():
    def state():
        return sys.gettrace(), sys.getprofile(), signal.getsignal(signal.SIGPROF)

    before = state()
    with pytest.raises(TooSlow), ProcessorLimit(0.02):
        endless()
    assert state() == before
