"""Flags from comparing submissions."""

import json

import pytest
from grading.classroom import SCORE, work_of

LONG = "A step of two days takes more people out of S than it holds, so take shorter ones."
WRONG = {"1a": 91.3, "1b": 7.7, "1c": 3.1, "2a": [80, 11, 10]}


def flags(rows):
    return [row["flags"] for row in rows]


def test_honest_teams_with_the_same_answers_are_not_flagged(grade):
    short = "The step is too long, so S goes negative."
    files = {f"{name}.ipynb": work_of(name, words=short) for name in ("Ross", "Farr", "Snow")}
    assert flags(grade(files)) == ["", "", ""]


def test_teammates_may_each_hand_in_the_teams_work(grade):
    work = work_of("Ronald Ross", "Hilda Hudson", words=LONG)
    files = {
        "rossronald_101_901_a.ipynb": work,
        "hudsonhilda_102_902_a.ipynb": work_of("hilda", "Ronald", words=LONG),
    }
    assert flags(grade(files)) == ["", ""]


def test_a_copied_file_with_new_names(grade):
    work = work_of("Ross", words="Too long.")
    copy = json.dumps(work).replace("Ross", "Farr").encode()
    ours, theirs, honest = grade({"a.ipynb": work, "b.ipynb": copy, "c.ipynb": work_of("Snow")})
    assert ours["flags"] == "the same work as another team (Farr): checks saved at the same instant"
    assert "(Ross)" in theirs["flags"] and honest["flags"] == ""
    assert ours["score"] == theirs["score"] == SCORE


def test_a_copy_that_was_run_again(grade):
    files = {
        "a.ipynb": work_of("Ross", words=LONG),
        "b.ipynb": work_of("Ross", "Farr", words=LONG.upper().replace(" ", "\n")),
        "c.ipynb": work_of("Snow", answers=WRONG),
        "d.ipynb": work_of("Frost", answers=WRONG),
    }
    a, b, c, d = flags(grade(files))
    assert "another team (Ross, Farr): the words of 7" in a and "another team (Ross)" in b
    assert "another team (Frost): the same" in c and "wrong numbers" in d


def test_somebody_who_is_not_in_the_team(grade):
    work = work_of("Ronald", "Hilda")
    senders = ["farrwilliam_101", "hudsonhilda_102", "rossronald_103"]
    rows = grade({f"{sender}_900_a.ipynb": work for sender in senders})
    assert flags(rows) == ["3 people handed in the work of this team of 2", "", ""]


def test_handing_in_twice(grade, notebook):
    rows = grade({"ross_101_901_a.ipynb": notebook, "ross_101_902_b.ipynb": notebook})
    assert flags(rows) == ["the same name handed in this worksheet more than once"] * 2


@pytest.mark.parametrize(
    ("theirs", "flagged"),
    [
        (["Hudson, Hilda", "ronald ross"], True),
        (["Hilda Hudson", "Ron"], True),
        (["Hilda Hudson"], True),
        (["Hilda", "William"], False),
    ],
)
def test_teammates_scores_are_compared_however_they_type_the_team(grade, theirs, flagged):
    files = {
        "a.ipynb": work_of("Ronald Ross", "Hilda Hudson"),
        "b.ipynb": work_of(*theirs, answers={"1a": 91.3}),
    }
    flag = "teammates' files have different scores: 10 of 21, 9 of 21"
    assert [flag in text for text in flags(grade(files))] == [flagged] * 2
