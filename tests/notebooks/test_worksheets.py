"""The notebooks keep to the conventions, and agree with their keys."""

import ast
import re
from collections import Counter

import pytest

from lessonkit.checking.key import find_key, variant_of
from lessonkit.checking.patterns import CHECK, QUESTION
from lessonkit.checking.record import MIME
from lessonkit.publish import notebook_files
from lessonkit.publish.edition import student_edition
from sirkit.worksheet import Number, Row, Words

SOURCES = notebook_files.solutions([])
pytestmark = pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)


def questions(path):
    key = find_key(path.stem[3:])
    return key.in_edition(3).version(variant_of(["Kermack", "McKendrick"]))


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", ())]


def test_every_check_in_the_solutions_is_right(path):
    records = [
        o.data[MIME] for o in outputs(notebook_files.read(path)) if MIME in o.get("data", {})
    ]
    checks = [record for record in records if record["question"]]
    assert sorted(record["question"] for record in checks) == sorted(questions(path))
    for record in checks:
        kind = questions(path)[record["question"]].kind
        if isinstance(kind, Words):
            assert record["answer"].split() == kind.right.split()
        else:
            assert kind.mark(record["answer"]).status == "right", record


def test_questions_state_their_points_and_precision(path):
    asked = {}
    for cell in notebook_files.read(path).cells:
        for found in QUESTION.finditer(cell.source):
            asked[found[1]] = float(found[2])
            kind = questions(path)[found[1]].kind
            if isinstance(kind, Number | Row) and (kind.decimals is not None or kind.within):
                stated = {0: "whole|nearest"}.get(kind.decimals, f"{kind.decimals} decimal")
                wording = "within" if kind.within else stated
                assert re.search(wording, cell.source[found.start() :]), found[1]
    assert asked == {id: question.points for id, question in questions(path).items()}


def test_cells_are_short_and_were_run(path):
    notebook = notebook_files.read(path)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        assert cell.execution_count
        assert len(cell.source.splitlines()) <= 20 or "folded" in notebook_files.tags(cell)
    assert not [
        o for o in outputs(notebook) if o.output_type == "error" or o.get("name") == "stderr"
    ]


def test_figures_have_labelled_axes_and_alt_text(path):
    for data in (
        o.data for o in outputs(notebook_files.read(path)) if "image/png" in o.get("data", {})
    ):
        alt = re.search('<img alt="([^"]+)"', data["text/html"])[1]
        assert not re.search(r"Plot of  against|against [.,]", alt), alt


def test_it_links_to_the_next(path):
    following = SOURCES[(SOURCES.index(path) + 1) % len(SOURCES)]
    assert f"]({following.name})" in notebook_files.read(path).cells[-1].source


def open_code(path):
    """The code cells that a student reads, and has nothing to fill in."""
    for cell in student_edition(notebook_files.read(path)).cells:
        if cell.cell_type != "code" or "jupyter" in cell.metadata:
            continue
        if not CHECK.search(cell.source) and "..." not in cell.source:
            yield [line for line in cell.source.splitlines() if line.strip()]


def test_little_code_is_left_open(path):
    assert max(map(len, open_code(path))) <= 10
    assert sum(map(len, list(open_code(path))[1:])) <= 26  # after the imports


def test_the_page_reads_like_a_worksheet(path):
    text = "\n".join(cell.source for cell in notebook_files.read(path).cells)
    assert not re.search(r"need not (follow|read)|numbers\.values\(\)", text)
    assert not re.search(r"print\(.*:[<>]?[1-9]\d*(\.\d)?[fd}]", text), "make it a table"


def test_a_name_means_one_thing(path):
    """Only an answer that is checked at once, such as `choice`, may use its name again."""
    cells = [cell.source for cell in notebook_files.read(path).cells if cell.cell_type == "code"]
    first_set_in = {}
    for number, code in enumerate(cells):
        for name in set(names_set(ast.parse(code))) - {"choice", "words", "_"}:
            assert first_set_in.setdefault(name, number) == number, f"{name} is set in two cells"


def names_set(node):
    if isinstance(node, ast.FunctionDef):
        yield node.name
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from names_set(child)


def test_questions_count_in_reading_order(path):
    cells = student_edition(notebook_files.read(path)).cells
    ids = [id for cell in cells for id, _ in QUESTION.findall(cell.source)]
    assert ids == list(questions(path))
    expected = []
    for number, parts in enumerate(Counter(id.rstrip("abcdef") for id in ids).values(), start=1):
        expected += (
            [f"{number}{letter}" for letter in "abcdef"[:parts]] if parts > 1 else [f"{number}"]
        )
    assert ids == expected


def test_the_first_cell_is_open_imports_and_says_that_it_ran(path):
    first = next(cell for cell in notebook_files.read(path).cells if cell.cell_type == "code")
    *imports, last = ast.parse(first.source).body
    assert all(isinstance(line, ast.Import | ast.ImportFrom) for line in imports)
    assert ast.unparse(last) == "print('Ready.')" and "folded" not in first.metadata.tags


def test_full_marks_with_every_folded_cell_deleted(path, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"display": print}
    for cell in notebook_files.read(path).cells:
        if cell.cell_type == "code" and "folded" not in cell.metadata.get("tags", ()):
            exec(cell.source, names)
    said = capsys.readouterr().out
    assert re.findall(r"(\w+): (?:Right|Noted|Prediction saved)", said) == list(questions(path))
    assert re.search(r"\b(\d+) of \1 points", said) and "Waiting" not in said
