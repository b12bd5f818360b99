"""Stop work that takes too long, such as a student's endless loop.

Only processor time counts. A paused program, a sleeping laptop or a busy server uses none, so
none of them can change a verdict.
"""

import signal
import sys
import sysconfig
import time
from types import FrameType
from typing import Any

TICK = 0.02  # seconds of processor time between two looks at the deadline
STEPS_PER_LOOK = 200  # the same, in steps of Python, where there is no timer
_OWN_FILES = (__file__, signal.__file__)
_LIBRARIES = (sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"))


class TooSlow(BaseException):
    """The time ran out. Not an Exception, so that the code it interrupts does not swallow it."""


class ProcessorLimit:
    """Raises TooSlow inside a `with` block that has used `seconds` of processor time.

    The system's timer does the watching where it can, since that costs nothing. Windows has no
    such timer, and only the main thread may use it. There Python's tracing does the watching,
    which is slower and cannot interrupt one long call into C, such as 10**10**10.

    >>> with ProcessorLimit(0.05):
    ...     while True:
    ...         pass
    Traceback (most recent call last):
    lessonkit.limit.TooSlow
    """

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.steps = 0

    def __enter__(self) -> None:
        self.deadline = time.thread_time() + self.seconds
        self.timed = self._start_timer()
        if not self.timed:
            self._start_tracing(sys._getframe(1))

    def __exit__(self, *_: object) -> None:
        if self.timed:
            signal.setitimer(signal.ITIMER_PROF, *self.earlier_timer)
            signal.signal(signal.SIGPROF, self.earlier_handler or signal.SIG_DFL)
        else:
            sys.setprofile(self.earlier_profile)
            sys.settrace(self.earlier_trace)
            sys._getframe(1).f_trace = self.earlier_frame_trace

    def _look(self, frame: FrameType | None) -> None:
        setting_or_clearing_up = frame is not None and frame.f_code.co_filename in _OWN_FILES
        if time.thread_time() > self.deadline and not setting_or_clearing_up:
            raise TooSlow

    def _start_timer(self) -> bool:
        if not hasattr(signal, "setitimer"):
            return False
        try:
            self.earlier_handler = signal.signal(signal.SIGPROF, self._on_tick)
        except ValueError:  # not the main thread
            return False
        self.earlier_timer = signal.setitimer(signal.ITIMER_PROF, TICK, TICK)
        return True

    def _on_tick(self, _: int, frame: FrameType | None) -> None:
        self._look(frame)

    def _start_tracing(self, block: FrameType) -> None:
        self.earlier_trace = sys.gettrace()
        self.earlier_profile = sys.getprofile()
        self.earlier_frame_trace = block.f_trace
        self._trace(block)
        sys.setprofile(self._on_call)

    def _trace(self, frame: FrameType) -> None:
        frame.f_trace_opcodes = True
        frame.f_trace = self._on_step
        sys.settrace(self._on_step)

    def _on_step(self, frame: FrameType, event: str, _: object) -> Any:
        self.steps += 1
        if self.steps % STEPS_PER_LOOK == 0:
            self._look(frame)
        if event == "call":
            if frame.f_code.co_filename.startswith(_LIBRARIES):
                return None  # watching a library's calls is enough, and much quicker
            frame.f_trace_opcodes = True  # `while True: pass` never starts a new line
        return self._on_step

    def _on_call(self, frame: FrameType, *_: object) -> None:
        """Python stops tracing when TooSlow is raised. Start again, in case it was caught."""
        if sys.gettrace() is None:
            self._trace(frame)
