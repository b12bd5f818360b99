"""A later edition numbers its questions afresh, and older notebooks do not notice."""

import pytest
from checking.page import KEY, SET_UP, Page, points

from sirkit import SirkitError
from sirkit.worksheet import Key, Number, Question

EDITIONS = '], editions={3: {"1": "new", "2a": "1", "2b": "2", "3": "5"}})'
NEW = '(WHY)), Question("new", "New", Number(7), since=3),'
THIRD = SET_UP.format(["Ross", "Hudson"]).replace("key=", "edition=3, key=")


@pytest.fixture
def page(tmp_path, monkeypatch):
    page = Page(tmp_path, monkeypatch)
    page.write_key(KEY.replace("(WHY)),", NEW).replace("\n])", EDITIONS))
    return page


def test_a_notebook_with_no_edition_keeps_its_questions(page):
    page.run("set-up")
    assert "Right" in page.answer("1", 8)
    result = page.grade()
    assert (list(points(result)), result.score, result.flags) == (list("12345"), 1, [])


def test_the_new_ids_follow_through_and_keep_the_teams_numbers(page):
    page.cells.clear()
    numbers = page.names["ws"].numbers
    page.run("set-up", THIRD)
    page.run("1", 'ws.check("1", 7)')
    page.run("2a", 'ws.check("2a", 9)')
    assert "first slip is in question 2a" in page.run("2b", 'ws.check("2b", 18)')
    page.run("3", f'ws.check("3", {numbers["n"]})')
    assert points(page.grade()) == {"1": 1, "2a": 0, "2b": 2, "3": 1}


def test_checks_of_two_editions_are_never_mixed(page):
    page.answer("1", 8)
    page.run("set-up", THIRD)
    result = page.grade()
    assert points(result)["1"] is None and "another edition" in " ".join(result.flags)


def test_a_set_up_cell_that_has_lost_its_edition(page):
    page.type("ask-2a", "**Question 2a** (1 point) What?", "markdown")
    page.run("set-up")
    page.answer("1", 7)
    assert page.grade().flags == ["not in the key: 2a"]
    page.save()
    assert "`edition=`" in page.progress()


def test_a_key_that_lacks_the_edition_gives_no_score(page):
    page.run("set-up", THIRD)
    page.write_key(KEY)
    assert page.grade().score is None and "no edition 3" in page.grade().flags[0]
    page.run("set-up")
    assert "no edition 3" in str(page.error)


@pytest.mark.parametrize("ids", [{"1": "b"}, {"1": "a", "2": "c"}])
def test_an_edition_that_needs_a_missing_question(ids):
    questions = [Question("a", "", Number(1)), Question("b", "", Number(2), uses=["a"])]
    with pytest.raises(SirkitError, match="needs question .*id in the key, not its number"):
        Key("demo", "", questions, editions={3: ids}).in_edition(3)
