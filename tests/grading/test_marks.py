"""Whatever can be seen in one notebook scores rightly, or is flagged."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from checking.page import ANSWER_CELLS, KEY, SET_UP, Page, graded, points

from lessonkit.checking import saved
from lessonkit.checking.key import find_key, load_key
from lessonkit.checking.record import MIME
from sirkit.course import COURSE
from sirkit.worksheet import Number, Question, Verdict

SAVED = Path(__file__).parents[1] / "saved"


def opened(path):
    return saved.parse(path.read_bytes())


@pytest.fixture
def page(tmp_path, monkeypatch):
    page = Page(tmp_path, monkeypatch)
    page.answer("1", 8)
    return page


@pytest.fixture
def old():
    return opened(SAVED / "euler-v1.json")


def only_flag(result):
    [flag] = result.flags
    return flag


def test_an_ordinary_notebook_has_no_flag(page):
    page.answer("2", 15)
    page.answer("3", "B")
    page.answer("4", "It falls.")
    page.run("5")
    result = page.grade()
    assert points(result) == {"1": 1, "2": 0, "3": 1, "4": None, "5": 0}
    assert (result.score, result.out_of, result.flags) == (2, 6, [])


def test_a_notebook_of_the_release_has_its_marks_and_no_flag(old):
    result = graded(old)
    assert (result.score, result.out_of, result.flags) == (10, 21, [])


def test_a_notebook_in_format_2_has_its_marks_and_no_flag(tmp_path):
    notebook = opened(SAVED / "demo-v2.json")
    (tmp_path / "demo.py").write_text(notebook["metadata"]["key"], encoding="utf-8")
    key = load_key(tmp_path / "demo.py")
    result = graded(notebook, key)
    assert points(result) == {"1": 0, "2": 2, "3": 1, "4": None, "5": 1}
    assert result.flags == []
    for record in saved.read(notebook).latest.values():
        assert record.fingerprint == key.version(record.variant)[record.question].edition


@pytest.mark.parametrize("path", COURSE.worksheets(), ids=lambda path: path.stem)
def test_an_untouched_worksheet_shows_no_sign_of_an_answer(path):
    result = graded(opened(path))
    assert (result.score, result.flags) == (0, ["nothing is answered: was it saved?"])


@pytest.mark.parametrize("kind", ["markdown", "raw"])
def test_an_answer_cell_that_is_no_longer_code(page, kind):
    page.type("2", '# twice = 16\nws.check("2", twice)', kind)
    page.type("5", ANSWER_CELLS["5"], kind)
    page.type("example", 'Like this:\n```python\nws.check("3", 4)\n```', "markdown")
    result = page.grade()
    assert only_flag(result) == "answered in a Markdown or raw cell, which cannot run: 2"
    assert (points(result)["2"], points(result)["5"]) == (None, 0)


@pytest.mark.parametrize("code", ["twice = 16", 'twice = 16\n# ws.check("2", twice)'])
def test_an_answer_without_its_check(page, code):
    page.run("2", code)
    result = page.grade()
    assert (only_flag(result), points(result)["2"]) == ("its ws.check line is missing: 2", None)


def test_a_check_that_was_deleted_after_it_ran(page):
    page.answer("2", 15)
    page.type("2", "twice = 16")
    assert only_flag(page.grade()) == "edited after its last check (see --run): 2"


@pytest.mark.parametrize(
    ("id", "typed"),
    [("4", "...\nIt falls."), ("4", "It falls.\n..."), ("2", "...\n16"), ("2", "...\n2 * 8")]
    + [("2", "...\ntwice = 16"), ("2", "...\n16 days"), ("3", '..."\n"A')]
    + [("4", '...\n"""\n# It falls because nobody ever enters it\n"""')],
)
def test_an_answer_typed_beside_the_blank(page, id, typed):
    page.type(id, ANSWER_CELLS[id].replace("...", typed))
    result = page.grade()
    assert only_flag(result) == f"something is typed beside the ..., which is still there: {id}"
    assert points(result)[id] is None


@pytest.mark.parametrize(
    ("id", "code"),
    [
        ("2", 'twice = ...\nws.check("2", 16)'),
        ("2", '# twice = ...\ntwice = 16\nws.check("2", twice)'),
        ("4", 'words = r"""\nIt falls, and falls, ...\n"""\nws.check("4", words)'),
    ],
)
def test_other_dots_do_not_hide_an_answer_that_was_not_run(page, id, code):
    page.type(id, code)
    assert only_flag(page.grade()).endswith(f": {id}") and points(page.grade())[id] is None


def test_answers_over_the_length_limit(page):
    page.answer("4", "word " * 2100)
    page.answer("2", repr("16" + " + 0" * 2000))
    result = page.grade()
    assert only_flag(result) == "over the length limit, so read it in the notebook: 2, 4"
    assert (points(result)["2"], points(result)["4"], result.to_mark) == (None, None, 1)


def test_a_right_answer_overwritten_from_a_spare_cell(page):
    page.run("spare", 'ws.check("1", ...)')
    assert (page.grade().score, page.grade().flags) == (1, [])
    page.run("spare", 'ws.check("1", 9)')
    assert points(page.grade())["1"] is None and only_flag(page.grade()).endswith("better: 1")
    page.run("1")
    assert (page.grade().score, page.grade().flags) == (1, [])


def test_words_overwritten_from_a_spare_cell(page):
    page.answer("4", "A long and careful answer.")
    page.run("spare", 'ws.check("4", "test")')
    assert only_flag(page.grade()).endswith("better: 4")
    page.run("spare", 'ws.check("4", "A long and careful answer. And more.")')
    assert page.grade().flags == []


def test_a_wrong_answer_that_was_mended_but_not_run(page):
    page.answer("2", 15)
    page.type("2", ANSWER_CELLS["2"].replace("...", "16"))
    result = page.grade()
    assert only_flag(result).startswith("edited") and points(result)["2"] is None
    assert "twice = 16" in result.marks["demo", "2"].typed


def test_a_comment_that_is_added_after_the_check_is_no_edit(page):
    page.type("1", "# It's 1/γ\ndays = 8  # by hand\n" + 'ws.check("1", days)')
    assert page.grade().flags == []
    page.answer("4", "It falls.")
    page.type("4", ANSWER_CELLS["4"].replace("...", "It falls.\n# As nobody enters."))
    assert only_flag(page.grade()).startswith("edited")


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("below", [False, True])
@pytest.mark.parametrize(
    ("id", "kind", "text", "seen"),
    [
        ("2", "code", "twice = 16", True),
        ("4", "markdown", "Nobody enters S.", True),
        ("1", "code", "1 / 0.125", False),  # which is answered
        ("2", "code", 'ws.hint("2")', False),
        ("2", "code", " ", False),
    ],
)
def test_an_answer_in_a_new_cell(page, released, below, id, kind, text, seen):
    cells = list(page.cells.values())
    place = cells.index(page.cells[id]) + below
    for number, cell in enumerate(cells):
        cell.update({"id": f"w02-{number}"} if released else {"metadata": {"deletable": False}})
    cells.insert(place, {"id": "c0ffee", "cell_type": kind, "source": text})
    result = graded({"cells": cells}, load_key(page.folder / "demo.py"))
    flag = f"unanswered, but something is typed in a new cell next to it: {id}"
    assert result.flags == ([flag] if seen else [])
    assert (points(result)[id] is None) == seen == (text in result.marks["demo", id].typed)


def test_running_a_cell_does_not_make_it_the_students_own(page):
    page.type("plot", "print(1)")
    page.cells["set-up"] = page.cells.pop("set-up")  # which leaves "plot" under question 5
    for cell in page.cells.values():
        cell["metadata"] = {"deletable": False}
    page.save()
    page.run("plot")
    assert "next to it" not in page.progress()


def test_an_unjudged_answer_is_left_to_a_person(page, monkeypatch):
    monkeypatch.setattr(Number, "mark", lambda *_: Verdict("unjudged"))
    result = page.grade()
    assert (result.score, only_flag(result)) == (None, "the checker could not judge it: 1")


def test_a_record_cannot_make_a_question_a_prediction(page):
    page.answer("2", 15)
    page.outputs[0]["data"][MIME]["status"] = "predicted"
    assert page.grade().score == 1 and "not by this key" in only_flag(page.grade())


@pytest.mark.parametrize("run_again", [True, False])
def test_checks_under_other_names(page, run_again):
    page.type("set-up", SET_UP.format(["Snow"]))
    if run_again:
        page.run("set-up")
    seen = "checked under other names than the set-up cell's"
    assert only_flag(page.grade()) == f"{seen} (Ross, Hudson, not Snow): 1"
    assert only_flag(page.grade(anonymous=True)) == f"{seen}: 1"


def test_a_teammate_who_joins_matters_only_to_the_teams_numbers(page):
    page.set_up(["hudson", "ROSS", "Snow"])
    assert page.grade().flags == []
    page.answer("5", 'ws.numbers["n"]')
    page.set_up(["Hudson", "Ross", "Snow", "Farr"])
    assert page.grade().score == 2 and only_flag(page.grade()).endswith("own numbers: 5")


@pytest.mark.parametrize(
    "team", [["Ronald Ross", "Hilda Hudson"], ["Ross R.", "Hudson H."], ["Ross", "Hudsen"]]
)
def test_names_that_are_completed_or_corrected(page, team):
    page.set_up(team)
    assert page.grade().flags == []


def test_no_names_and_names_typed_late(page):
    page.set_up(["...", "..."])
    page.run("1")
    assert only_flag(page.grade()) == "no names in the set-up cell"
    page.type("set-up", SET_UP.format(["Snow"]))
    assert page.grade().flags == []


def test_our_own_solutions():
    for path in sorted(COURSE.notebooks.glob("solutions/0[02]*.ipynb")):
        assert "solutions notebook" in graded(opened(path)).flags[-1]


def test_the_model_answer_word_for_word(page):
    page.answer("4", "Nobody ever enters S in this model,\nand so it can only fall.")
    assert only_flag(page.grade()) == "the same as the model answer, word for word: 4"


def test_a_changed_answer_is_noticed_with_no_number_to_raise(page):
    page.answer("2", 20)
    page.write_key(KEY.replace("Number(8)", "Number(10)").replace("Number(16)", "Number(20)"))
    result = page.grade()
    assert (points(result)["1"], points(result)["2"]) == (None, 2)
    assert result.flags == [
        "accepted when checked, but not by this key or edition: 1",
        "refused when checked, by a key or edition with another answer: 2",
    ]


def test_rewording_flags_nobody(page):
    page.answer("2", 20)
    page.answer("4", "It falls.")
    page.write_key(KEY.replace("nudge", "push").replace("Nobody", "No one").replace("Twice", "2×"))
    assert page.grade().flags == []


def test_an_edition_does_not_depend_on_a_solvers_last_digits():
    def edition(right):
        return Question("1", "", Number(right)).edition

    assert edition(20.74527013) == edition(20.74527019) != edition(20.8)
    assert edition(1.9e-19) == edition(-3e-17)


def test_a_notebook_made_with_an_instructors_key_needs_that_key(page, old):
    page.write_key(KEY.replace('"demo"', '"euler"'))
    page.run("set-up", SET_UP.format(["Ross"]).replace('"demo"', '"euler"'))
    page.run("1")
    del page.cells["set-up"]  # the records say it too
    result = graded(json.loads(page.text()))
    assert result.score is None
    assert only_flag(result) == "not graded: made with the key demo.py: give it with --key"

    cell = next(cell for cell in old["cells"] if "Worksheet(" in "".join(cell["source"]))
    cell["source"] = "".join(cell["source"]).replace("])", '], key="keys/my_key.py")')
    assert graded(old).score is None and "my_key.py" in only_flag(graded(old))
    assert graded(old, find_key("euler")).score == 10


def test_a_format_1_notebook_against_a_key_with_another_answer(old):
    ours = find_key("euler")
    changed = [replace(q, kind=Number(50)) if q.id == "1c" else q for q in ours.questions]
    result = graded(old, replace(ours, questions=changed, _versions={}))
    assert points(result)["1c"] is None and "not by this key or edition: 1c" in only_flag(result)


def with_a_question_added(since):
    return KEY.replace("(WHY)),", f'(WHY)), Question("6", "New", Number(1), since={since}),')


@pytest.mark.parametrize("since", [1, 2])
def test_a_question_added_since_does_not_count(page, since):
    page.write_key(with_a_question_added(since))
    assert (page.grade().out_of, page.grade().flags) == (6, [])


def test_nor_does_it_when_the_old_notebook_is_run_with_the_new_key(page):
    page.write_key(with_a_question_added(since=2))
    page.run("set-up")
    page.run("1")
    assert (page.grade().out_of, page.grade().flags) == (6, [])
    assert "1 of 5 points" in page.progress()
    page.type("6", 'ws.check("6", ...)')
    assert page.grade().out_of == 7


@pytest.mark.parametrize(("since", "out_of", "flags"), [(99, 21, 0), (1, 22, 1)])
def test_a_question_added_since_format_1(old, since, out_of, flags):
    ours = find_key("euler")
    added = [*ours.questions, Question("new", "New", Number(1), since=since)]
    result = graded(old, replace(ours, questions=added, _versions={}))
    assert (result.score, result.out_of, len(result.flags)) == (10, out_of, flags)


def test_skipped_questions_leave_no_mark_and_no_flag(page):
    page.type("2", 'ws.check("2", 16)')
    result = page.grade(skip=["1", "2"])
    assert (list(points(result)), result.flags) == (["3", "4", "5"], [])


def test_the_wrong_worksheet(page):
    result = page.grade(worksheet="euler")
    assert result.score is None
    assert only_flag(result) == "not graded: this is the worksheet 'demo', not 'euler'"
    assert page.grade(worksheet="demo").score == 1


@pytest.mark.parametrize(
    ("worksheet", "id", "unfinished"),
    [
        ("chance", "5b", "p/(1-p)"),
        ("vaccination", "7a", "1 - gamma/(beta*N)"),
        ("own_model", "3", "R0 > 1"),
        ("equilibria", "3a", "-beta*S*v"),
    ],
)
def test_a_point_that_the_release_gave_and_we_do_not_is_flagged(worksheet, id, unfinished):
    record = {"version": 2, "worksheet": worksheet, "question": id, "answer": unfinished}
    record |= {"team": ["Ross"], "variant": 0, "key": "", "edition": "", "questions": ""}
    outputs = [{"data": {MIME: record | {"status": "right"}}}]
    result = graded({"cells": [{"cell_type": "code", "source": "", "outputs": outputs}]})
    assert points(result)[id] is None
    assert result.flags == [f"accepted when checked, but not by this key or edition: {id}"]
