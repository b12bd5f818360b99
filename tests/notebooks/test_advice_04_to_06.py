"""Worksheets 04, 05 and 06: advice fits every slip that earns it, and 04 can be adapted."""

import re
import runpy
from math import log

import pytest

import sirkit as sk
from lessonkit import course
from lessonkit.checking.key import find_key
from lessonkit.publish import notebook_files

VARIANTS = range(12)


def mark(name, edition, id, answer, earlier=None, variant=0):
    key = find_key(name).in_edition(edition)
    return key.mark(id, key.version(variant)[id].kind.given(answer), variant, earlier)


def masked_town(variant, n=None):
    town = find_key("distancing").numbers(variant)
    beta = (n or town["n"]) * town["alpha"] * (1 - town["masks"]) / 100
    start = {"S": town["S0"], "I": 1, "R": 99 - town["S0"]}
    return sk.models.sir.solve(start, {"beta": beta, "gamma": town["gamma"]}, until=300)


def caught(variant, works=None, first=0.001):
    town = find_key("vaccination").numbers(variant)
    start = {"S": town["N"] * (1 - (works or town["works"]) * town["reached"]), "I": first}
    return sk.final_size(start, {"beta": town["beta"], "gamma": town["gamma"]})


def test_a_peak_that_never_rose_is_not_blamed_on_the_masks():
    for variant in VARIANTS:
        _, height = masked_town(variant, n=1).peak("I")
        verdict = mark("distancing", 3, "9b", height, variant=variant)
        assert verdict.status == "wrong" and "never grew" in verdict.message


@pytest.mark.parametrize(("edition", "id"), [(2, "8b"), (3, "9b")])
def test_a_peak_with_its_day_is_told_how_to_part_them(edition, id):
    verdict = mark("distancing", edition, id, masked_town(0).peak("I"))
    assert verdict.status == "unreadable" and "`peak_day, peak =`" in verdict.message


@pytest.mark.parametrize(
    ("name", "id", "answer", "advice"),
    [
        ("distancing", "8", 28, "A later start"),
        ("distancing", "8", 28.3, "not the number never infected"),
        ("distancing", "8", 30, "Try a day on either side"),
        ("distancing", "4b", 0.1 / (0.015 * 100), "N cancels"),
        ("distancing", "6a", "A", "Day 20 gives the lowest peak"),
        ("distancing", "6a", "C", "Day 20 gives the lowest peak"),
        ("threshold", "4", 989, "Check the last day"),
        ("threshold", "6a", ["I' + S'", "S'/S"], "true, but not finished"),
        ("threshold", "8a", 0, "less than one person"),
        ("vaccination", "1b", "S' + I' + R'", "true, but not finished"),
        ("vaccination", "3a", "(0, 0, N) or S = gamma/beta, I = -nu/beta", "Both make every"),
        ("vaccination", "6", 0.13, "just over the line"),
        ("vaccination", "6", 0.135, "just over the line"),
        ("vaccination", "8b", 2.829 / 3, "or a fraction"),
        ("vaccination", "9b", 0, "check your rates"),
    ],
)
def test_the_advice_fits(name, id, answer, advice):
    verdict = mark(name, 3, id, answer)
    assert verdict.status == "wrong" and advice in verdict.message


def test_the_best_day_is_counted_from_the_best_whole_day():
    def never_infected(day):
        r = sk.Schedule({0: 0, day: 0.6, day + 30: 0})
        rates = {"beta": 0.0023, "gamma": 0.1, "r": r}
        return sk.models.distancing.solve({"S": 99, "I": 1, "R": 0}, rates, until=300).final["S"]

    days = range(28, 37)
    best = max(days, key=never_infected)
    right = [day for day in days if mark("distancing", 3, "8", day).status == "right"]
    assert right == [best - 1, best, best + 1]


@pytest.mark.parametrize("nu", [0.131, 0.135, 0.136, 0.14])
def test_a_rate_is_right_only_if_the_hospital_copes(nu):
    rates = {"beta": 0.5, "gamma": 0.5, "nu": nu}
    _, height = sk.models.vaccination.solve({"S": 2.9, "I": 0.1, "R": 0}, rates, until=15).peak("I")
    assert (mark("vaccination", 3, "6", nu).status == "right") == (height < 0.5)


def test_earlier_editions_keep_their_marks():
    assert mark("vaccination", 2, "6b", 0.135).status == "right"
    assert mark("distancing", 2, "7", 34).status == "right"
    assert mark("distancing", 2, "7", 30).status == "wrong"


@pytest.mark.parametrize("added", [0, 0.1])
def test_the_first_cases_from_class_are_named(added):
    for variant in VARIANTS:
        verdict = mark("vaccination", 3, "9b", added + caught(variant, first=0.1), variant=variant)
        assert verdict.status == "wrong" and "I(0) is 0.001" in verdict.message


def test_forgetting_that_the_vaccine_can_fail_is_charged_once():
    for variant in VARIANTS:
        town = find_key("vaccination").numbers(variant)
        herd = 1 - town["gamma"] / (town["beta"] * town["N"])
        perfect = round(caught(variant, works=1), 2)
        for needed, status in [(herd, "follows"), (herd / town["works"], "wrong"), (0.2, "wrong")]:
            earlier = {"8a": "1 - 1/R0", "9a": round(needed, 3)}
            assert mark("vaccination", 3, "9b", perfect, earlier, variant).status == status


def test_the_code_of_04_names_gamma_and_the_village_once():
    [path] = notebook_files.solutions(["4"])
    cells = notebook_files.read(path).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert re.findall(r"(?<![\d.])(990|1000|0\.1)\b", code) == ["990", "0.1"]
    equation = next(cell for cell in cells if "**final-size equation**" in cell.source)
    assert "Question" not in equation.source


def test_the_key_of_04_follows_a_change_of_gamma(tmp_path):
    text = (course.current().keys / "threshold.py").read_text(encoding="utf-8")
    path = tmp_path / "threshold_key.py"
    path.write_text(text.replace("990, 10, 0.1", "990, 10, 0.25"), encoding="utf-8")
    key = runpy.run_path(str(path))["KEY"].in_edition(3)
    assert key.mark("3", "A B").status == "right"
    assert f"{1000 - 500 - 500 * log(990 / 500):.1f}" in key.version()["6b"].remark
