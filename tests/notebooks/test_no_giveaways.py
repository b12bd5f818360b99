"""A wrong try unlocks no answer: with every answer wrong, no right one is on the page.

A number that a question asks the student to read off the page, or that is there by coincidence,
is listed with the reason in `ON_THE_PAGE` in tests/answers, under the key's own id.
 A number of one or two digits would
turn up by chance, and a choice's options are all printed, so those are not looked for.
"""

import re
from importlib import import_module

import pytest
from nbformat.v4 import new_code_cell

from kernels import shared_kernel
from lessonkit.checking.key import find_key
from lessonkit.checking.patterns import CHECK
from lessonkit.formulas.names import GREEK
from lessonkit.publish import notebook_files
from lessonkit.publish.edition import student_edition
from sirkit.worksheet import Choice, Formula, Inequality, Number, Row, Sketch, Words

# Whatever the cell worked out, the checker is handed an answer that is readable and wrong.
ANSWER_WRONGLY = """
from sirkit.worksheet import Choice, Number, Row, Words

def wrongly(check):
    def check_wrongly(id, answer):
        kind = ws._questions[id].kind
        if isinstance(kind, Choice):
            answer = next(letter for letter in "ABCD" if letter not in kind.right)
        elif isinstance(kind, Words):
            answer = "I do not know."
        elif kind.slips:
            answer = next(iter(kind.slips.values()))
        return check(id, answer)
    return check_wrongly

ws.check = wrongly(ws.check)
ws.predict = wrongly(ws.predict)
ws.sketch = lambda id, sketch=ws.sketch: sketch(id, dict.fromkeys("SIR", [1, 1]))
"""
JUNK = "0.777"


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    with shared_kernel(tmp_path_factory.mktemp("work")) as run:
        yield run


def answered_wrongly(path, kernel):
    notebook = student_edition(notebook_files.read(path))
    cells = []
    for cell in notebook.cells:
        cells.append(cell)
        if "Worksheet(" in cell.source:
            cells.append(new_code_cell(ANSWER_WRONGLY, metadata={"ours": True}))
        elif cell.cell_type == "code":
            cell.source = re.sub(r'(?<![\w"] )(?<!\w)\.\.\.|(?<=return )\.\.\.', JUNK, cell.source)
    notebook.cells = cells
    kernel(notebook)
    return [cell for cell in cells if not cell.metadata.get("ours")]


def what_is_seen(cell):
    """Folded code is not on the page, and nor are hints, until the student opens them."""
    texts = [] if "jupyter" in cell.metadata else [cell.source]
    for output in cell.get("outputs", ()):
        texts.append(output.get("text") or output.get("data", {}).get("text/plain", ""))
    return re.sub(r"I read this as .*?\.(\s|$)", "", "\n".join(texts))  # the student's own answer


def squeezed(formula):
    """The same for Python, LaTeX and Greek letters."""
    formula = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", formula)
    for spelt, letter in GREEK.items():
        formula = formula.replace(letter, spelt)
    formula = formula.replace("−", "-").replace("₀", "0").replace("**", "^").replace("_star", "")
    return re.sub(r"\\[,;!]|\\left|\\right|\\cdot|\^\{?\*|[\s\\{}()_*$]", "", formula)


def shows(text, kind):
    if isinstance(kind, Number | Row) and kind.decimals is not None:
        right = kind.targets[0]
        found = re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text)
        on_the_page = {f"{float(number):.{max(kind.decimals, 0)}f}" for number in found}
        for value in right if isinstance(kind, Row) else [right]:
            wanted = f"{abs(float(value)):.{max(kind.decimals, 0)}f}"
            if len(wanted.replace(".", "").strip("0")) >= 3 and wanted in on_the_page:
                return True
    elif isinstance(kind, Formula | Inequality) and len(squeezed(str(kind.right))) > 3:
        return squeezed(str(kind.right)) in squeezed(text)
    return False


@pytest.mark.parametrize("path", notebook_files.solutions([]), ids=lambda path: path.stem)
def test_no_right_answer_is_on_the_page(path, kernel):
    key = find_key(path.stem[3:])
    questions = key.in_edition(3).version(0)
    cells = answered_wrongly(path, kernel)
    page = [what_is_seen(cell) for cell in cells]
    for id, question in questions.items():
        own = "".join(seen for seen in page if id in CHECK.findall(seen))
        if not isinstance(question.kind, Choice | Sketch | Words):
            assert f"{id}: Not yet" in own or f"{id}: This follows" in own, own
    found = {}
    for id, question in questions.items():
        for seen in page:
            if shows(seen, question.kind):
                found[key.editions[3][id]] = seen[:300]
    excused = getattr(import_module(f"answers.{path.stem[3:]}"), "ON_THE_PAGE", {})
    assert {id: seen for id, seen in found.items() if id not in excused} == {}
    assert set(excused) <= set(found), "an excuse is no longer needed"
