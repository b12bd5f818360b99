"""The markup, what is left out, and a deck in Chromium at 1280 × 720 with the network off."""

import copy
import io
import re
from dataclasses import replace

import pytest
from nbformat.v4 import new_notebook
from playwright.sync_api import expect
from pypdf import PdfReader

import lab
import measles
from decks import (
    FEW_FRAMES,
    STATE,
    axe_violations,
    hard_to_see,
    move_a_slider,
    slides_of,
    step_through,
)
from lessonkit.errors import SirkitError
from lessonkit.publish import browser, notebook_files, present, typeset
from lessonkit.publish.running import run
from lessonkit.publish.slides import deck
from lessonkit.publish.slides.markup import marked_slides
from lessonkit.publish.worked_answers import as_working

EARLY, LATE = 7, 16  # cells of the measles worksheet: before its experiment, and its slides


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    return run(measles.write(tmp_path_factory.mktemp("own")), first_run=FEW_FRAMES)


@pytest.fixture(scope="module")
def marked(lesson):
    return deck.page(lesson, with_answers=True)


@pytest.fixture(scope="module")
def unmarked(lesson):
    lesson = copy.deepcopy(replace(lesson, key=None))  # the questions keep pointing to its cells
    lesson.cells[LATE].text = ""
    return lesson


def with_slides(lesson, markup, at=LATE):
    changed = replace(lesson, cells=[copy.copy(cell) for cell in lesson.cells])
    changed.cells[LATE].text = ""
    changed.cells[at].text = markup
    changed.cells[at].tags = {"slide"}
    return changed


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
    assert page.locator(".present :is(button, summary):visible").all_inner_texts() == [
        "Keep this curve",
        "Reset",
    ]
    page.get_by_role("button", name="Keep this curve").click()
    expect(caption).to_contain_text("Kept")
    assert not page.evaluate(STATE)["overflows"]  # the axes made room for the new line
    page.keyboard.press("Space")
    expect(page.locator(".present h2")).to_have_text("Only an answer")


@pytest.mark.browser
def test_axe_finds_nothing_on_any_slide(marked, show):
    assert axe_violations(show(marked)) == []


@pytest.mark.browser
def test_a_plot_is_drawn_again_for_its_room_and_a_table_is_under_its_headings(tmp_path, show):
    plot = "import matplotlib.pyplot as plt\nplt.plot([0, 1], [0, 4], label='height')\n"
    table = "import pandas as pd\npd.DataFrame({'a long heading': [1], 'b': [123456]})"
    cells = [
        measles.code("import sirkit"),
        measles.code(plot + "plt.legend(fontsize='x-small');", "name:plot"),
        measles.code(table, "name:table"),
        measles.text("## Wide\n@show plot\n## Narrow\n@left\n@show plot\n@right\nWords.", "slide"),
        measles.text("## Table\n@show table", "slide"),
    ]
    notebook_files.write(new_notebook(cells=cells), tmp_path / "plot.ipynb")
    lesson = run(tmp_path / "plot.ipynb")
    [output] = lesson.cells[1].outputs  # no copy of the figure is shown
    page = show(deck.page(lesson, with_answers=True))
    assert hard_to_see(page) == []
    wide, narrow = page.locator("img").all()
    assert wide.get_attribute("src") != narrow.get_attribute("src")
    assert wide.get_attribute("alt").split() == output.text.split()
    middles = page.evaluate(
        """[...document.querySelectorAll('tr')].map(row => [...row.cells].slice(1).map(cell => {
          const words = new Range();
          words.selectNodeContents(cell);
          const edges = words.getBoundingClientRect();
          return edges.left + edges.width / 2;
        }))"""
    )
    assert middles[0] == pytest.approx(middles[1], abs=1)
    assert axe_violations(page) == []


@pytest.mark.browser
def test_a_finger_on_a_slider_does_not_swipe_the_slide_away(marked, show):
    page = show(marked, "#/4")

    def swipe(selector):
        for kind, x in [("pointerdown", 600), ("pointermove", 300), ("pointerup", 300)]:
            finger = {"pointerType": "touch", "clientX": x, "clientY": 200}
            page.locator(selector).first.dispatch_event(kind, finger)
        return page.locator(".present h2").inner_text()

    assert swipe(".present input") == "Explore"
    assert swipe(".present h2") == "Explore again"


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
def test_too_much_text_shrinks_and_then_counts_as_overflow(lesson, show):
    markup = "## Full\n" + "A line.\n\n" * 12 + "## Too full\n" + "A line.\n\n" * 40
    page = show(deck.page(with_slides(lesson, markup), with_answers=True))
    state = page.evaluate(STATE)
    assert state["fit"] < 1 and state["inside"] and not state["overflows"]
    page.keyboard.press("Space")
    assert page.evaluate(STATE)["overflows"]


@pytest.mark.browser
def test_a_notebook_with_no_markup_gives_a_question_what_it_needs(unmarked, show):
    assert not marked_slides(unmarked, with_answers=True)
    html = deck.page(unmarked, with_answers=True)
    step_through(show(html))
    [step] = [slide for slide in slides_of(html) if 'data-question="1"' in slide]
    needs, answer = step.split("Answer.")
    assert "<mi>β</mi>" in needs and "<mn>1.875</mn>" in needs
    assert "<mn>97.144</mn>" in answer and "<mo>⋅</mo>" in answer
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


def test_no_answers_leaves_none_in_the_file(lesson, unmarked):
    for version in (lesson, unmarked):
        html = deck.page(version, with_answers=False)
        for answer in ("SECRET", "HOMEWORK", "<mn>97.14", "Answer.", "Only an answer"):
            assert answer not in html
        assert "a day later?" in html and "data-frames=" in html


@pytest.mark.browser
@pytest.mark.parametrize("version", ["lesson", "unmarked"])
def test_no_answers_covers_the_result_of_a_prediction_until_a_click(version, request, show):
    lesson = request.getfixturevalue(version)
    assert "<details" not in "".join(slides_of(deck.page(lesson, with_answers=True)))
    page = show(deck.page(lesson, with_answers=False))
    page.evaluate("Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.explorer')))")
    picture = page.locator(".present .sirkit-picture")
    expect(picture).to_be_hidden()
    page.locator(".present").get_by_text("Answer question 2 first.").click()
    expect(picture).to_be_visible()
    page.keyboard.press("Space")
    page.keyboard.press("PageUp")
    expect(picture).to_be_visible()
    move_a_slider(page)
    for slide in page.locator(".box:has(.explorer, img)").all()[1:]:  # the first has the ward
        assert slide.locator("> details").count() == 1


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
def test_a_slip_in_the_markup_is_named(lesson, markup, advice):
    with pytest.raises(SirkitError, match=advice):
        deck.page(with_slides(lesson, markup, at=EARLY), with_answers=True)


def test_a_value_that_cannot_be_worked_out_is_named(tmp_path):
    source = tmp_path / "early.ipynb"
    lab.write_notebook(source, "x = 1")
    notebook = notebook_files.read(source)
    notebook.cells.insert(0, measles.text("## Too soon\n@{x}", "slide"))
    notebook_files.write(notebook, source)
    with pytest.raises(SirkitError, match=r"Too soon.*@\{x\}.*NameError"):
        run(source)


def test_code_on_a_slide_is_not_markup(lesson):
    [slide] = marked_slides(with_slides(lesson, "## T\n```\n# a comment\n@cache\n```"), True)
    assert slide.boxes[0].text == "```\n# a comment\n@cache\n```\n"


def test_a_question_on_no_slide_is_reported(lesson):
    assert deck.left_off(lesson) == []
    assert deck.left_off(with_slides(lesson, "## T\n@question 2")) == ["1", "3"]


def test_a_function_has_room_and_a_prime_is_not_raised_twice(lesson):
    page = typeset.as_html(r"$(T \ln S)'$", lesson)
    assert page.count("<mspace") == 2 and "<msup>" not in page


def test_a_formula_that_cannot_be_typeset_is_reported(lesson, capsys):
    assert r"\nonsense" in typeset.as_html(r"$\nonsense$", lesson)
    assert r"cannot typeset $\nonsense$" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("x = 1 - (2 - 3)", r"{x} &= 1 - \left(2 - 3\right)"),
        ("x = (-2) ** 2 / 3", r"\frac{{\left(-2\right)}^{2}}{3}"),
        ("x = 2 * 3\ny = beta * x", r"{y} &= {\beta} {x}"),
        ("x = rate * days", "````python"),
        ("x = 7 % 2", "````python\nx = 7 % 2\n"),
        ("x = round(2.5)", "````python"),
        ("x = 'a' * 2", "````python"),
    ],
)
def test_arithmetic_is_typeset_and_other_code_is_listed(code, shown):
    assert shown in as_working(code)


def test_plain_values_are_no_working():
    assert as_working("x = -1.5\nchoice = 'B'") == ""


def test_present_opens_only_without_out_and_keeps_other_files(lesson, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(browser, "open_file", opened.append)
    monkeypatch.setattr(present, "run", lambda source: lesson)
    monkeypatch.chdir(tmp_path)
    present.present(str(lesson.source))
    made = tmp_path / "measles_slides.html"
    assert "SECRET" in made.read_text(encoding="utf-8")
    present.present(str(lesson.source), out=made, answers=False)
    assert "SECRET" not in made.read_text(encoding="utf-8")
    assert opened == [made]

    mine = tmp_path / "index.html"
    mine.write_text("Mine.", encoding="utf-8")
    for out in (mine, lesson.source, tmp_path):
        with pytest.raises(SirkitError, match="--out"):
            present.present(str(lesson.source), out=out)
    assert mine.read_text(encoding="utf-8") == "Mine."
