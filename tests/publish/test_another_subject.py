"""A worksheet on electric circuits, with a sketch, through build, slides, handout and grade."""

import base64
import csv
import re

import pypdf
import pytest
from nbformat.v4 import new_notebook

from decks import slides_of
from lessonkit.publish import notebook_files
from measles import code, text
from sirkit.cli import main

KEY = """from math import exp
from sirkit.worksheet import Formula, Key, Number, Question, Sketch
DECAY = Sketch({"V": lambda t: 9 * exp(-t / 2)}, x=(0, 10), y=(0, 10), xlabel="s", ylabel="volts")
KEY = Key("circuits", "Circuits", [
    Question("1", "Ohm's law", Formula("I*R"), points=2),
    Question("2", "The current", Number(9 / 40, decimals=3, unit="amperes")),
    Question("3", "The discharge", DECAY),
])
"""
CELLS = [
    text("# Circuits"),
    code('import sirkit as sk\nws = sk.Worksheet("circuits", team=["Ohm"], key="key.py")', "setup"),
    text("**Question 1** (2 points). What is the voltage across $R$, with a current $I$?"),
    code('voltage = "I*R"  # solution\nws.check("1", voltage)'),
    text("**Question 2** (1 point). What current do 9 volts drive through 40 ohms?"),
    code('current = 9 / 40  # solution\nws.check("2", current)'),
    text("**Question 3** (1 point). Sketch the voltage as a capacitor discharges."),
    code('ws.sketch("3", {"V": [9, 4, 2, 1]})  # solution: ws.sketch("3")'),
    code('ws.reveal("3")'),
]
EPIDEMICS = re.compile(r"(?i)people|person|infect|epidemic|suscept")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("circuits")
    (folder / "key.py").write_text(KEY, encoding="utf-8")
    source = folder / "solutions/circuits.ipynb"
    source.parent.mkdir()
    notebook_files.write(new_notebook(cells=CELLS), source)
    assert main(["build", "--run", str(source)]) == main(["build", "--check", str(source)]) == 0
    return source


def sketches_in(html):
    """For each sketch's axes: whether a curve is drawn on them."""
    images = re.findall(r'<img alt="Axes of volts[^>]*base64,([^"]*)', html)
    return ["stroke-linejoin" in base64.b64decode(image).decode() for image in images]


def test_slides_have_empty_axes_and_then_the_true_curve(source, tmp_path):
    decks = {}
    for name, flags in {"full": [], "posted": ["--no-answers"]}.items():
        assert main(["present", str(source), "--out", str(tmp_path / f"{name}.html"), *flags]) == 0
        decks[name] = "".join(slides_of((tmp_path / f"{name}.html").read_text(encoding="utf-8")))
    assert sketches_in(decks["full"]) == [False, True]
    assert sketches_in(decks["posted"]) and not any(sketches_in(decks["posted"]))
    assert "<mn>0.225</mn>" in decks["full"] and "amperes" in decks["full"]
    assert not EPIDEMICS.search(re.sub(r'src="[^"]*"', "", decks["full"]))


def test_paper_has_empty_axes_and_the_true_curve_overleaf(source, tmp_path):
    assert main(["handout", str(source), "--out", str(tmp_path)]) == 0
    first, second = (
        page.extract_text() for page in pypdf.PdfReader(tmp_path / "circuits.pdf").pages
    )
    assert "Question 3" in first and "V starts at 9" in first and "0.225" not in first
    assert "volts" in second and "starts at" not in second
    assert not EPIDEMICS.search(first + second)


def test_a_students_work_is_marked_with_no_word_of_epidemics(source, tmp_path):
    home = notebook_files.home(source)
    work = notebook_files.read(home / source.name)
    typed = {
        '["...", "..."]': '["Gustav Kirchhoff"]',
        "voltage = ...": 'voltage = "I/R"',
        "current = ...": "current = 0.225",
        'sketch("3")': 'sketch("3", {"V": [9, 9, 0]})',
    }
    for cell in work.cells:
        for blank, answer in typed.items():
            cell.source = cell.source.replace(blank, answer)
    notebook_files.execute(work, home)
    notebook_files.write(work, tmp_path / "work.ipynb")
    arguments = [tmp_path / "work.ipynb", "--key", home / "key.py", "--out", tmp_path / "marks"]
    assert main(["grade", *map(str, arguments)]) == 0
    [row] = csv.DictReader((tmp_path / "marks/grades.csv").read_text("utf-8-sig").splitlines())
    assert (row["score"], row["out_of"], row["flags"]) == ("2", "4", "")
    said = [
        str(out.data.get("text/plain")) for cell in work.cells for out in cell.get("outputs", ())
    ]
    assert "Not yet" in "".join(said) and not EPIDEMICS.search("".join(said))
