"""Handouts of an instructor's worksheet, with everything awkward in it."""

import base64
import io
import re

import nbformat
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from lessonkit.errors import SirkitError
from lessonkit.publish import lesson, notebook_files, worked_answers
from lessonkit.publish.handout import as_pdf
from lessonkit.publish.paper.blocks import Block
from lessonkit.publish.paper.pagination import filled, paginate
from sirkit.cli import main
from sirkit.course import COURSE

KEY = """
from sirkit.worksheet import *

FLOWS = {"S -> E": "beta*S*I", "E -> I": "sigma*E", "-> S": "mu"}
GUESS = Choice("A", {"B": "No."}, options={"A": "lower", "B": "higher"})
QUESTIONS = [
    Question("1", "A guess", GUESS, prediction=True),
    Question("2", "A third", Number(1 / 3, decimals=4)),
    Question("3", "Twice that", Number(2 / 3, decimals=4), uses=["2"]),
    Question("4", "Labels", Row({'the "best" one': 1, "cost $": 2}, decimals=0)),
    Question("5", "Why", Words("S* is one.\\n\\nLimits: two."), points=2),
    Question("6", "Flows", Flows(FLOWS)),
]


def team_questions(beta):
    return [Question("7", "Twice β", Number(2 * beta, decimals=5))]


KEY = Key("own", "Mumps #1", QUESTIONS, {"beta": [0.00005]}, team_questions)
"""
EXPLORER = """
start, rates = {"S": 9, "I": 1, "R": 0}, {"beta": 0.1, "gamma": 0.2}
sk.explore(sk.models.sir, start, rates, 20, unit="$ and ^$", cases=[{"beta": 0.15}])
"""


def text(source, *tags):
    return new_markdown_cell(source, metadata={"tags": list(tags)})


def code(source, *tags):
    return new_code_cell(source, metadata={"tags": list(tags)})


def pages_of(path):
    """Without spaces, which each version of pypdf places differently."""
    return ["".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def page_with(words, pages):
    [number] = [number for number, page in enumerate(pages, start=1) if words in page]
    return number


def png():
    buffer = io.BytesIO()
    Image.new("RGB", (40, 30), "red").save(buffer, "png")
    return buffer.getvalue()


def print_notebook(notebook, source, target, **options):
    pdf, warnings = as_pdf(lesson.read(notebook, source), **options)
    target.write_bytes(pdf)
    return warnings


def printed(folder, *cells, **options):
    """The pages and warnings of a notebook that needs no running."""
    target = folder / "plain.pdf"
    warnings = print_notebook(
        new_notebook(cells=list(cells)), folder / "a.ipynb", target, **options
    )
    return pages_of(target), warnings


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """An instructor's worksheet that has been run, and its path."""
    home = tmp_path_factory.mktemp("own")
    (home / "key.py").write_text(KEY, encoding="utf-8")
    cells = [
        code('import sirkit as sk\nws = sk.Worksheet("own", ["A"], key="key.py")', "setup"),
        code(COURSE.before_printing, "setup"),
        text("Filler.\n\n" * 55),
        text("**Question 1** (1 point). Which will it be?"),
        code('ws.predict("1", "A")'),
        code('# Draw it\nprint("It is", "low" + "est")', "folded"),
        code('ws.reveal("1")'),
        text("As you saw, it fell.", "spoils-1"),
        text("For the hall.", "slide"),
        text("Filler.\n\n" * 50),
        text("**Question 2** (1 point). A third?", "computer"),
        code('third = 1 / 3  # solution\nws.check("2", third)'),
        text("That makes 0.3333."),
        text("**Question 3** (1 point). Twice that?", "explorer"),
        code('ws.check("3", 2 / 3)'),
        text("**Question 4** (1 point). Both?"),
        code('ws.check("4", [1, 2])'),
        code('if ws.ready("4"):\n    print("Waited", "for four")'),
        code('import pandas as pd\npd.DataFrame({"cases": [17, 23]})'),
        code("shown = 2 + 2", "listing"),
        code(EXPLORER),
        text("**Question 5** (2 points). Why?"),
        code('ws.check("5", "Because it is so.")'),
        text("**Question 6** (1 point). Flows?"),
        code('ws.check("6", {"S -> E": "beta*S*I", "E -> I": "sigma*E", "-> S": "mu"})'),
        text("**Question 7** (1 point). Twice your rate?"),
        code('team_beta = ws.numbers["beta"]\nws.check("7", 2 * team_beta)'),
    ]
    notebook = new_notebook(cells=cells)
    notebook_files.execute(notebook, home)
    return notebook, home / "own.ipynb"


@pytest.fixture(scope="module")
def own_handout(own):
    notebook, source = own
    warnings = print_notebook(notebook, source, source.with_suffix(".pdf"))
    return pages_of(source.with_suffix(".pdf")), warnings


def test_a_worksheet_with_no_heading_has_a_title_names_and_the_teams_value(own_handout):
    pages, _ = own_handout
    assert pages[0].startswith("Mumps#18points") and pages[0].count("Name") == 4
    assert re.search(r"Twiceyourrate\?Yourteam.snumbers:.=0\.00005Answer", "".join(pages))


def test_a_prediction_does_not_face_its_spoilers(own_handout):
    pages, _ = own_handout
    assert page_with("Question1", pages) == 2
    assert page_with("Itislowest", pages) >= 4 and page_with("itfell", pages) >= 4
    assert "Alower" in pages[1] and "Right" not in "".join(pages)
    assert all(re.search("Filler|Question|BoxA|Itis", page) for page in pages)  # none is wasted


def test_a_cell_that_waits_for_an_answer_is_on_a_later_page(own_handout):
    pages, _ = own_handout
    assert page_with("Waitedforfour", pages) > page_with("Question4", pages)


def test_what_is_printed_and_what_is_not(own_handout):
    words = "".join(own_handout[0])
    for wanted in ['the"best"one=', "cost$=", "cases017123", "shown=2+2", "needsacomputer"]:
        assert wanted in words
    assert "pageofexplorers" in words and "Ipeaksat" in words
    for unwanted in ["Drawit", "print(", "pandas", "Forthehall", "team_beta", "<table"]:
        assert unwanted not in words


def alt_texts(node, kind):
    """The alt text of each element of one kind, in a PDF's tree of tags."""
    node = node.get_object()
    if isinstance(node, list):
        return [alt for child in node for alt in alt_texts(child, kind)]
    if not isinstance(node, dict):
        return []
    if node.get("/S") == kind:
        return [node.get("/Alt")]
    return alt_texts(node["/K"], kind) if "/K" in node else []


def test_a_screen_reader_gets_the_title_the_formulas_and_the_pictures(own, tmp_path):
    notebook, source = own
    formulas = text(r"$$S' = -\beta SI, \qquad T = \frac{\gamma}{\beta}$$")
    print_notebook(new_notebook(cells=[*notebook.cells, formulas]), source, tmp_path / "a.pdf")
    pdf = pypdf.PdfReader(tmp_path / "a.pdf")
    tags = pdf.root_object["/StructTreeRoot"]
    assert pdf.metadata.title == "Mumps #1"
    *others, last = alt_texts(tags, "/Formula")
    assert others and all(others) and last == "S' = - β S I , T = γ / β"
    [picture] = alt_texts(tags, "/Figure")
    assert "I peaks at" in picture


def test_a_question_for_the_sliders_gives_the_sites_address_as_a_link(own, tmp_path):
    url = "https://example.edu/~ross/sir_1/my%20sheet/worksheet.html"
    print_notebook(*own, tmp_path / "a.pdf", url=url)
    assert f"Usethesliderson{url}." in "".join(pages_of(tmp_path / "a.pdf"))
    links = [
        link
        for page in pypdf.PdfReader(tmp_path / "a.pdf").pages
        for link in page.annotations or []
    ]
    assert {link.get_object()["/A"]["/URI"] for link in links} == {url}


def test_the_author_is_warned(own_handout):
    computer, given_away = own_handout[1]
    assert computer.startswith("Question 3 builds on 2, which needs a computer.")
    assert "shows 0.3333, the answer to question 2" in given_away


def test_the_worked_key_on_letter_paper(own, tmp_path):
    source = own[1]
    nbformat.write(own[0], source)
    arguments = [str(source), "--answers", "--paper", "Letter", "--out", str(tmp_path)]
    assert main(["handout", *arguments]) == 0
    path = tmp_path / "own_answers.pdf"
    assert pypdf.PdfReader(path).pages[0].mediabox.width == 612
    words = "".join(pages_of(path))
    assert "Answer3.0.6667" in words and "Answer5.S*isone." in words
    assert "Name" not in words and "Box" not in words


def test_a_model_answer_keeps_its_arrows_in_order_and_its_paragraphs(own):
    answers = {id: worked_answers.in_full(asked) for id, asked in lesson.read(*own).asked.items()}
    assert re.findall(r"{(\w?)} \\to", answers["6"]) == ["S", "E", ""]
    assert "\n\nLimits: " in answers["5"]


def test_images_and_links(tmp_path):
    (tmp_path / "my map.png").write_bytes(png())
    pasted = text("![pasted](attachment:image.png) [Back](#Top), [next](b.ipynb), x<sub>0</sub>")
    pasted.attachments = {"image.png": {"image/png": base64.b64encode(png()).decode()}}
    files = text('![a "map"](my%20map.png) <img src="my map.png">\n\n<center>Middle</center>')
    pages, warnings = printed(tmp_path, text("# Top"), pasted, files, text("![Lost](lost.png)"))
    assert "Back,next,x0" in pages[0] and "Middle" in pages[0] and "[Picture:Lost]" in pages[0]
    drawing = pypdf.PdfReader(tmp_path / "plain.pdf").pages[0].get_contents().get_data()
    assert len(re.findall(rb"\bDo\b", drawing)) == 3
    assert len(warnings) == 1 and "lost.png" in warnings[0]


def test_symbols_that_typst_has_renamed(tmp_path):
    symbols = {"cap": "∩", "bigcap": "⋂", "oplus": "⊕", "otimes": "⊗", "odot": "⊙", "langle": "⟨"}
    symbols |= {"ominus": "⊖", "sqcap": "⊓", "bigoplus": "⨁", "setminus": "\\", "rangle": "⟩"}
    formulas = " ".join(rf"$A \{name} (B)$" for name in symbols)
    others = r"$\hbar \partial A ∩ B$ $\left\langle x \right\rangle$ $\text{sect}$"
    aligned = "\\begin{align}\na &= b \\\\\n- c &= d\n\\end{align}\n\n$$\nx\n- y\n$$"
    pages, warnings = printed(tmp_path, text(f"{formulas} {others}\n\n{aligned}"))
    assert warnings == [] and "sect" in pages[0] and "begin" not in pages[0]
    assert "$" not in pages[0]
    assert all(symbol in pages[0] for name, symbol in symbols.items() if name != "setminus")


def test_a_formula_that_cannot_be_set_is_printed_as_typed(tmp_path):
    pages, warnings = printed(tmp_path, text(r"$\nosuch{x}$ and $y^2$"))
    assert r"\nosuch{x}" in pages[0]
    assert len(warnings) == 1 and "nosuch" in warnings[0]


def test_outputs_are_set_and_stay_text(tmp_path):
    cell = code("...")
    cell.outputs = [
        new_output("display_data", {"text/markdown": "**Bold** #pagebreak()", "text/plain": "x"}),
        new_output("display_data", {"text/latex": r"$\displaystyle \frac{7}{9}$"}),
        new_output("stream", name="stderr", text="A warning"),
        new_output("stream", text="````\n" + "".join(f"line{n}.\n" for n in range(150))),
    ]
    pages, _ = printed(tmp_path, cell, text("The end."))
    words = "".join(pages)
    assert "Bold#pagebreak()79" in words and "warning" not in words and "Theend." in words
    assert all(f"line{n}." in words for n in range(150))


def test_a_mistyped_tag_and_a_blank_page_are_reported(tmp_path):
    guess = text("**Question 1** (1 point). Predict.")
    cells = [text("Filler.\n\n" * 8), text("A sketch.", "sketch"), text("One.", "overleaf"), guess]
    pages, warnings = printed(tmp_path, *cells, text("Two.", "overleaf", "spoils-9"))
    assert [page_with(words, pages) for words in ("Asketch", "Predict", "Two.")] == [1, 2, 4]
    assert "`spoils-9`" in warnings[0] and warnings[1].startswith("Page 3 is blank")


def test_an_unclosed_fence_is_named(tmp_path):
    with pytest.raises(SirkitError, match=r"never closed.*Look"):
        printed(tmp_path, text("Look:\n```\nx"), text("More."))


@st.composite
def worksheets(draw):
    blocks, ids = [], []
    for number in range(draw(st.integers(1, 14))):
        height = draw(st.floats(0.02, 0.6))
        if not ids or draw(st.booleans()):
            ids.append(str(number))
            block = Block(str(number), asks=(ids[-1],), sticky=draw(st.booleans()), height=height)
        else:
            spoils = (draw(st.sampled_from(ids)),)
            block = Block(str(number), spoils=spoils, movable=draw(st.booleans()), height=height)
        blocks.append(block)
    return blocks, draw(st.sets(st.sampled_from(ids)))


@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(worksheets())
def test_any_layout_loses_nothing_and_hides_every_spoiler(worksheet):
    blocks, predictions = worksheet
    pages = paginate(blocks, predictions)
    placed = [(block, n) for n, page in enumerate(pages, start=1) for block in page]
    placed = [(block, n) for block, n in placed if block.style != "pointer"]
    assert sorted(block.typst for block, _ in placed) == sorted(block.typst for block in blocks)
    assert all(filled(page) <= 1 for page in pages)
    asked_on = {id: page for block, page in placed for id in block.asks}
    assert list(asked_on) == [id for block in blocks for id in block.asks]
    for block, page in placed:
        for id in block.spoils:
            assert page > asked_on[id]
            assert id not in predictions or page // 2 > asked_on[id] // 2


def test_a_spoiler_is_moved_sooner_than_waste_a_page():
    guess = Block(asks=("1",), height=0.2)
    spoiler = Block(spoils=("1",), movable=True, height=0.3)
    pages = paginate([Block(height=0.9), guess, spoiler, *[Block(height=0.3)] * 7], {"1"})
    assert len(pages) == 4 and pages[1][1].style == "pointer" and pages[3][0].spoils == ("1",)


def test_the_last_question_has_no_page_to_itself():
    assert [len(page) for page in paginate([Block(height=0.19)] * 6, set())] == [3, 3]
