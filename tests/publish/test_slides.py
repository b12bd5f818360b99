"""The markup, what is left out, and a deck in Chromium at 1280 × 720 with the network off."""

import copy
import io
import math
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import lab
import measles
from decks import FEW_FRAMES, STATE, move_a_slider, slides_of, step_through
from lessonkit.errors import SirkitError
from lessonkit.publish import browser, notebook_files, present
from lessonkit.publish.slides import arithmetic, deck, typeset
from lessonkit.publish.slides.markup import marked_slides
from lessonkit.publish.slides.material import gather, is_markup

EARLY, LATE = 7, 16  # cells of the measles worksheet: before its experiment, and its slides


@pytest.fixture(scope="module")
def material(tmp_path_factory):
    return gather(measles.write(tmp_path_factory.mktemp("own")), first_run=FEW_FRAMES)


@pytest.fixture(scope="module")
def marked(material):
    return deck.page(material, with_answers=True)


@pytest.fixture(scope="module")
def unmarked(material):
    notebook = copy.deepcopy(material.notebook)
    notebook.cells[LATE] = measles.text("", "screen")
    return replace(material, notebook=notebook)


def with_slides(material, markup, at=LATE):
    notebook = copy.deepcopy(material.notebook)
    notebook.cells[LATE] = measles.text("", "screen")
    notebook.cells[at] = measles.text(markup, "slide")
    return replace(material, notebook=notebook)


@pytest.mark.browser
def test_each_key_press_shows_one_thing_more(marked, show):
    states = step_through(show(marked))
    assert [(state["title"], state["answers"]) for state in states] == [
        ("Measles", []),
        ("One step", []),
        ("One step", ["1"]),
        ("One step", ["1"]),
        ("Predict", []),
        ("Explore", []),
        ("Explore again", []),
        ("Explore again", ["2"]),
        ("Only an answer", []),
        ("Explain", []),
        ("Explain", ["3"]),
        ("For home", []),
    ]


@pytest.mark.browser
def test_an_address_home_end_and_the_overview(marked, show):
    page = show(marked, "#/3")
    title = page.locator(".present :is(h1, h2)")
    expect(title).to_have_text("Predict")
    assert "".join(page.locator(".slide-number").inner_text().split()) == "3/8"
    page.keyboard.press("End")
    expect(title).to_have_text("For home")
    expect(page).to_have_url(re.compile("#/8$"))
    page.keyboard.press("Escape")
    expect(page.locator(".overview .explorer .sirkit-picture")).to_have_count(2)
    expect(page.locator(".answer:visible")).to_have_count(0)
    page.keyboard.press("Escape")
    page.keyboard.press("Home")
    expect(title).to_have_text("Measles")


@pytest.mark.browser
def test_an_explorer_keeps_its_setting_and_stays_beside_the_answer(marked, show):
    assert marked.count("data-frames=") == 1
    page = show(marked, "#/4")
    move_a_slider(page)
    caption = page.locator(".present .sirkit-caption")
    words = caption.inner_text()
    page.keyboard.press("PageDown")  # a clicker, while the slider has the keys
    page.keyboard.press("PageDown")
    expect(page.locator(".present .answer")).to_be_visible()
    assert caption.inner_text() == words
    move_a_slider(page)
    page.locator(".present button[aria-pressed]").first.click()
    expect(page.locator(".present path[data-switch=S]").first).to_have_css("display", "none")
    page.keyboard.press("Space")
    expect(page.locator(".present h2")).to_have_text("Only an answer")


@pytest.mark.browser
def test_brackets_stretch_with_the_decks_own_font(marked, show):
    page = show(marked, "#/2")
    assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]
    bracket = page.locator(".present mo[stretchy=true]").first.bounding_box()
    assert bracket["height"] > 0.9 * page.locator(".present mtable").bounding_box()["height"]


@pytest.mark.browser
def test_printing_gives_a_page_for_each_slide(marked, show):
    pdf = show(marked, "#/2").pdf(prefer_css_page_size=True)
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]
    assert len(pages) == 8
    assert "SECRET-working" in pages[1]
    assert "peaks" in pages[3] and "peaks" in pages[4]


@pytest.mark.browser
def test_too_much_text_shrinks_and_then_counts_as_overflow(material, show):
    markup = "## Full\n" + "A line.\n\n" * 12 + "## Too full\n" + "A line.\n\n" * 40
    page = show(deck.page(with_slides(material, markup), with_answers=True))
    state = page.evaluate(STATE)
    assert state["fit"] < 1 and state["inside"] and not state["overflows"]
    page.keyboard.press("Space")
    assert page.evaluate(STATE)["overflows"]


@pytest.mark.browser
def test_a_notebook_with_no_markup_gives_a_question_what_it_needs(unmarked, show):
    assert not any(map(is_markup, unmarked.cells))
    html = deck.page(unmarked, with_answers=True)
    step_through(show(html))
    [step] = [slide for slide in slides_of(html) if 'data-question="1"' in slide]
    needs, answer = step.split("Answer.")
    assert "<mi>β</mi>" in needs and "<mn>1.875</mn>" in needs
    assert "<mn>97.144</mn>" in answer and "<mo>×</mo>" in answer
    asked, answered = [slide for slide in slides_of(html) if 'data-question="2"' in slide]
    assert "Answer." not in asked and "explorer" not in asked
    assert "Answer." in answered and "explorer" in answered
    assert "HOMEWORK" not in html


def test_numbers_come_from_the_run_at_the_slide_and_from_the_key(marked):
    step = slides_of(marked)[1]
    assert "<mn>97.14375</mn>" in step and "<mn>97.144</mn>" in step
    assert "S* &lt; &lt;b&gt;N&lt;/b&gt;" in step


def test_homework_answers_are_not_in_the_file(marked):
    assert "HOMEWORK" not in marked
    assert "How many days?" in marked and "<mn>4321</mn>" not in marked
    for secret in ("remark", "working", "recalled", "table", "words"):
        assert f"SECRET-{secret}" in marked


def test_no_answers_leaves_none_in_the_file(material, unmarked):
    for version in (material, unmarked):
        html = deck.page(version, with_answers=False)
        for answer in ("SECRET", "HOMEWORK", "<mn>97.14", "Answer.", "Only an answer"):
            assert answer not in html
        assert "a day later?" in html and "data-frames=" in html


@pytest.mark.parametrize(
    ("markup", "advice"),
    [
        ("No title", "Start it with `## A title`"),
        ("## T\n@anwser 1", "slide `T`, line `@anwser 1`.*Did you mean 'answer'"),
        ("## T\n@show twon", "Did you mean 'town'"),
        ("## T\n@show town 2", "nothing to show"),
        ("## T\n@show town equations", "That cell is code"),
        ("## T\n@code model", "That cell is text"),
        ("## T\n@question 9", "no question '9'"),
        ("## T\n@right", "in that order"),
        ("## T\n@left wide", "from 20 to 80"),
        ("## T\n@pause here", "stands alone"),
        ("## T\nIt is @key", "only in an answer"),
        ("## T\n```\n@answer 1", "close the ```"),
        ("## T\n@answer 2", "waits for the experiment"),
        ("## T\n![x](gone.png)", "cannot find the image gone.png"),
    ],
)
def test_a_slip_in_the_markup_is_named(material, markup, advice):
    with pytest.raises(SirkitError, match=advice):
        deck.page(with_slides(material, markup, at=EARLY), with_answers=True)


def test_a_value_that_cannot_be_worked_out_is_named(tmp_path):
    source = tmp_path / "early.ipynb"
    lab.write_notebook(source, "x = 1")
    notebook = notebook_files.read(source)
    notebook.cells.insert(0, measles.text("## Too soon\n@{x}", "slide"))
    notebook_files.write(notebook, source)
    with pytest.raises(SirkitError, match=r"Too soon.*@\{x\}.*NameError"):
        gather(source)


def test_code_on_a_slide_is_not_markup(material):
    [slide] = marked_slides(with_slides(material, "## T\n```\n# a comment\n@cache\n```"))
    assert slide.boxes[0].items == ["```", "# a comment", "@cache", "```"]


def test_a_question_on_no_slide_is_reported(material):
    assert deck.left_off(material) == []
    assert deck.left_off(with_slides(material, "## T\n@question 2")) == ["1", "3"]


def test_a_function_has_room_and_a_prime_is_not_raised_twice():
    page = typeset.as_html(r"$(T \ln S)'$")
    assert page.count("<mspace") == 2 and "<msup>" not in page


def test_a_formula_that_cannot_be_typeset_is_reported(capsys):
    assert r"\nonsense" in typeset.as_html(r"$\nonsense$")
    assert r"cannot typeset $\nonsense$" in capsys.readouterr().err


@pytest.mark.parametrize(
    "sum", ["1 - (2 - 3)", "(1 + 2) * 3", "-(1 + 2) * 4", "(-2) ** 2", "-2 ** 2", "(2 / 3) ** 2"]
)
def test_typeset_arithmetic_keeps_its_value(sum):
    tex = arithmetic.typeset(f"x = {sum}").split("&=")[1].removesuffix(r"\end{aligned}")
    back = {r"\left": "", r"\right": "", r"\times": "*", r"\frac": "", "}{": ")/(", "^": "**"}
    for old, new in (back | {"{": "(", "}": ")"}).items():
        tex = tex.replace(old, new)
    assert math.isclose(eval(tex), eval(sum))


def test_present_opens_only_without_out_and_keeps_other_files(material, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(browser, "open_file", opened.append)
    monkeypatch.setattr(present, "gather", lambda source: material)
    monkeypatch.chdir(tmp_path)
    present.present(str(material.source))
    made = tmp_path / "measles_slides.html"
    assert "SECRET" in made.read_text(encoding="utf-8")
    present.present(str(material.source), out=made, answers=False)
    assert "SECRET" not in made.read_text(encoding="utf-8")
    assert opened == [made]

    mine = tmp_path / "index.html"
    mine.write_text("Mine.", encoding="utf-8")
    for out in (mine, material.source, tmp_path):
        with pytest.raises(SirkitError, match="--out"):
            present.present(str(material.source), out=out)
    assert mine.read_text(encoding="utf-8") == "Mine."
