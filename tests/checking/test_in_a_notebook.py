"""Predictions, hints, names and progress, as a student meets them in a notebook."""

import pytest
from checking.page import Page

import sirkit as sk
from lessonkit.checking.notes import is_note
from lessonkit.checking.record import MIME


@pytest.fixture
def page(tmp_path, monkeypatch):
    return Page(tmp_path, monkeypatch)


def test_a_prediction_gives_nothing_away_until_it_is_revealed(page):
    assert page.run("reveal", 'ws.reveal("3")').startswith("Waiting.")
    assert "your prediction" in page.run("gate", 'assert not ws.ready("3")')
    said = page.answer("3", "A")
    assert page.run("reveal").startswith("✓ 3: It went as you predicted.")
    assert page.answer("3", "B") == said.replace("{A}", "{B}")
    assert page.run("gate", 'assert ws.ready("3")') == "" and page.error is None
    revealed = page.run("reveal")
    assert "You chose B. S only falls." in revealed and "✗" not in revealed
    assert MIME not in page.outputs[0]["data"]
    assert page.grade().score == 1


@pytest.mark.parametrize("choice", ["...", "Z"])
def test_what_is_no_option_is_no_prediction(page, choice):
    page.answer("3", choice)
    assert page.run("reveal", 'ws.reveal("3")').startswith("Waiting.")
    assert page.grade().score == 0


def test_check_keeps_its_meaning_on_a_prediction(page):
    assert page.run("3", 'ws.check("3", "B")').startswith("✗")
    assert page.grade().score == 0


def test_predict_earns_nothing_on_an_ordinary_question(page):
    page.run("1", 'ws.predict("1", 5)')
    assert isinstance(page.error, sk.SirkitError) and "not a prediction" in str(page.error)
    assert not page.grade().score


def test_each_hint_is_folded_inside_the_one_before(page):
    page.answer("1", 5)
    [note] = page.outputs
    first, second = note["data"]["text/markdown"].split("<details")[1:]
    assert "First nudge." in first and "</details>" not in first and "Second nudge." in second
    assert is_note(note) and "text/html" not in note["data"]
    page.answer("1", 8)
    assert "<details" not in page.outputs[0]["data"]["text/markdown"]


def test_a_record_is_the_same_on_every_run(page):
    records = []
    for _ in range(2):
        page.restart()
        page.run("set-up")
        page.answer("1", 8)
        records.append(page.outputs[0]["data"])
    assert records[0] == records[1]


def test_progress_agrees_with_grading_across_a_restart(page):
    page.answer("1", 8)
    page.answer("2", 16)
    assert page.progress().startswith("3 of 5 points")
    page.save()
    page.restart()
    page.run("set-up")
    page.answer("3", "B")
    assert page.progress().startswith("4 of 5 points") and page.grade().score == 4
    page.answer("2", "1 6")  # an error wipes the verdict that was saved
    said = page.progress()
    assert said.startswith("2 of 5 points") and page.grade().score == 2
    assert "no verdict under it, so run its cell: 2." in said


def test_progress_sees_what_was_cleared_and_saved(page):
    page.answer("1", 8)
    page.cells["1"]["outputs"] = []
    page.save(seconds_later=5)
    assert page.progress().startswith("0 of 5 points") and not page.grade().score


def test_progress_says_so_when_it_cannot_read_the_file(page):
    page.answer("1", 8)
    assert "last restart" not in page.progress()
    (page.folder / "demo.ipynb").unlink()
    said = page.progress()
    assert said.startswith("1 of 5 points") and "since the last restart" in said


@pytest.mark.parametrize("restarted", [False, True])
def test_new_names_say_what_to_redo(page, restarted):
    page.answer("1", 8)
    page.answer("5", 'ws.numbers["n"]')
    if restarted:
        page.save()
        page.restart()
    assert "changed" not in page.set_up(["hudson", "ROSS"])
    said = page.set_up(["Ross", "Hudson", "Snow"])
    assert "have changed" in said and said.endswith("redo 5.")
    assert "Waiting" in page.run("gate", 'ws.ready("5")')
    page.run("5")
    assert "changed" not in page.run("set-up") and page.grade().flags == []


@pytest.mark.parametrize(
    "team", ["[Ross, Hudson]", "[Ronald Ross]", '["Ross, "Hudson"]', "[“Ross”]", '"Ross", "Hudson"']
)
def test_advice_on_mistyped_names(page, team):
    assert "each name in its own plain quotes" in page.set_up(team)


def test_a_missing_comma_between_names(page):
    assert "run together" in page.set_up('["Ross" "Hudson"]')
    for team in ('["Ross", "Hudson"]', '["", ""]', """["O'Neil", 'Ross']"""):
        assert "run together" not in page.set_up(team)


def test_a_later_cell_before_the_set_up(page):
    del page.names["ws"]
    assert "first cells have not run" in page.answer("1", 8)
