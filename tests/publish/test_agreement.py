"""`sirkit build` keeps a notebook and its key in agreement, and folds and locks cells."""

import json
from pathlib import Path

import pypdf
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lessonkit.publish import notebook_files
from sirkit import Worksheet
from sirkit.cli import main

KEY = """from sirkit.worksheet import Choice, Key, Number, Question
OPTIONS = {"A": "lower", "B": r"$\\beta$ higher"}
KEY = Key("own", "Own", [
    Question("1", "Twice", Number(2 * 21, decimals=0), points=2),
    Question("2", "Which", Choice("B", {"A": "No."}, options=OPTIONS)),
])
"""
SOURCE = "solutions/own.ipynb"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "solutions").mkdir()
    (folder / "own_key.py").write_text(KEY, encoding="utf-8")
    cells = [
        new_code_cell('import sirkit as sk\nws = sk.Worksheet("own", key="own_key.py")'),
        new_markdown_cell(
            "**Question 1** (2 points). Twice 21?\n\n**Question 2** (1 point). It is"
        ),
        new_code_cell('x = 42  # solution\nws.check("1", x)'),
        new_code_cell('ws.check("2", "B")'),
        new_code_cell("# Show a table\nprint(1)", metadata={"tags": ["folded"]}),
        new_markdown_cell("Your notes.", metadata={"tags": ["editable"]}),
        new_markdown_cell("# Only for the slides", metadata={"tags": ["slide"]}),
    ]
    notebook_files.write(new_notebook(cells=cells), folder / SOURCE)
    assert main(["build", "--run", str(folder / SOURCE)]) == 0
    return {path.relative_to(folder): path.read_bytes() for path in folder.glob("**/*.*")}


@pytest.fixture(autouse=True)
def a_copy(built, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("solutions").mkdir()
    for path, content in built.items():
        path.write_bytes(content)


def change(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new, 1), encoding="utf-8")


@pytest.mark.parametrize("flags", [[], ["--check"]])
@pytest.mark.parametrize(
    "path, old, new, said",
    [
        ("own_key.py", "2 * 21", "2 * 22", "answer to question 1 is 42, but the key's is 44."),
        ("own_key.py", "points=2", "points=3", "are 2 in the notebook, but 3 in the key"),
        ("own_key.py", '"2", "Which"', '"3", "Which"', "Question 2 is in the notebook or its"),
        ("own_key.py", '"2", "Which"', '"3", "Which"', "Question 3 is in the key, but"),
        (SOURCE, "Question 1**", "Question 1a**", "Question 1a is in the notebook or its"),
        (SOURCE, "for the slides", "a title\\n@answer 7b", "7b is in the notebook or its slides"),
    ],
)
def test_a_disagreement_fails(path, old, new, said, flags, capsys):
    change(path, old, new)
    assert main(["build", *flags, SOURCE]) == 1
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(
    "redo, builds",
    [
        ('lambda x: "B" if x == 42 else "A"', True),
        ('lambda x: "A" if x == 42 else "B"', False),
        ('lambda x, y: "B"', False),
    ],
)
def test_redo_must_give_the_right_answer_from_right_answers(redo, builds, capsys):
    change("own_key.py", "=OPTIONS)", f'=OPTIONS), uses=["1"], redo={redo}')
    assert (main(["build", SOURCE]) == 0) == builds
    assert builds or "the `redo` of question 2 does not give B." in capsys.readouterr().err


def test_a_question_with_no_kind_of_answer_is_named(capsys):
    change("own_key.py", "Number(2 * 21, decimals=0)", '"A model answer."')
    assert main(["build", "--run", SOURCE]) == 1
    said = capsys.readouterr().err
    assert "question 1 needs a kind of answer" in said and "Traceback" not in said


def test_a_hint_without_brackets_is_one_hint(capsys):
    change("own_key.py", "points=2", 'points=2, hints="Put in the numbers."')
    Worksheet("own", key="own_key.py").hint("1")
    assert "Hint 1 of 1. Put in the numbers." in capsys.readouterr().out


def test_an_answer_given_as_text_is_printed():
    change("own_key.py", "2 * 21", '"84/2"')
    assert main(["handout", SOURCE, "--out", "paper"]) == 0


def test_an_answer_edited_since_its_run_is_not_called_in_step(capsys):
    change(SOURCE, "x = 42", "x = 43")
    assert main(["build", SOURCE]) == 0
    said = capsys.readouterr().out
    assert "could not compare these answers with the key: 1." in said and "in step" not in said
    assert main(["build", "--check", SOURCE]) == 1


def test_options_come_from_the_key():
    def question():
        return notebook_files.read(Path("own.ipynb")).cells[1].source

    assert question().endswith("It is\n\n- **A** lower\n- **B** $\\beta$ higher")
    assert main(["build", "--check", SOURCE]) == 0
    change("own_key.py", '"lower"', '"the same"')
    assert main(["build", "--check", SOURCE]) == 1
    assert main(["build", SOURCE]) == 0
    assert question().endswith("It is\n\n- **A** the same\n- **B** $\\beta$ higher")


def test_a_notebook_with_no_cell_ids_can_be_in_step():
    notebook = json.loads(Path(SOURCE).read_text(encoding="utf-8")) | {"nbformat_minor": 0}
    for cell in notebook["cells"]:
        del cell["id"]
    as_colab_saves = json.dumps(notebook)
    Path(SOURCE).write_text(as_colab_saves, encoding="utf-8")
    assert main(["build", SOURCE]) == main(["build", "--check", SOURCE]) == 0
    assert Path(SOURCE).read_text(encoding="utf-8") == as_colab_saves


def test_a_key_passed_by_position_is_built_and_printed():
    change(SOURCE, "key=", '[\\"Ada Ross\\"], ')
    assert main(["build", "--run", SOURCE]) == 0
    assert main(["handout", SOURCE, "--answers", "--out", "paper"]) == 0
    words = pypdf.PdfReader("paper/own_answers.pdf").pages[0].extract_text()
    assert "Answer1.42" in "".join(words.split())


def test_cells_are_locked_and_folded():
    kept = {"deletable": False}
    assert [cell.metadata for cell in notebook_files.read(Path("own.ipynb")).cells] == [
        kept,
        kept | {"editable": False},
        kept,
        kept,
        kept | {"jupyter": {"source_hidden": True}},
        kept,
    ]


def test_a_folded_cell_needs_a_title(capsys):
    change(SOURCE, "# Show a table", "pass")
    assert main(["build", SOURCE]) == 1
    assert "Put a `# Title` above `pass`" in capsys.readouterr().err
