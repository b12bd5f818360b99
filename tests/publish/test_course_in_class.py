"""Every worksheet's deck and handout, both from one run of it. Decks are shown with no network."""

import io
import re

import pypdf
import pytest

import axe
from decks import FEW_FRAMES, hard_to_see, move_a_slider, slides_of, step_through
from kernels import shared_kernel
from lessonkit.publish import notebook_files
from lessonkit.publish.handout import as_pdf
from lessonkit.publish.running import run
from lessonkit.publish.slides import deck
from lessonkit.publish.website import pages as website
from sirkit.course import COURSE


@pytest.fixture(scope="module")
def lessons(request):
    shows_decks = any(test.get_closest_marker("browser") for test in request.session.items)
    before = {source: source.read_bytes() for source in notebook_files.solutions([])}
    with (
        shared_kernel(COURSE.notebooks, allow_errors=False) as execute,
        pytest.MonkeyPatch.context() as patch,
    ):

        def without_warnings(notebook, folder):
            execute(notebook)
            shown = [output for cell in notebook.cells for output in cell.get("outputs", ())]
            assert not [output for output in shown if output.get("name") == "stderr"]

        patch.setattr(notebook_files, "execute", without_warnings)
        made = {source: run(source, shows_decks, FEW_FRAMES) for source in before}
    assert before == {source: source.read_bytes() for source in before}
    return made


@pytest.fixture(scope="module")
def handouts(lessons):
    """For each worksheet: its lesson, the text of its pages, and its warnings."""
    made = {}
    for source, lesson in lessons.items():
        pdf, warnings = as_pdf(lesson)
        pages = [
            "".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages
        ]
        made[source] = lesson, pages, warnings
    return made


def test_every_figure_is_painted_without_an_error_or_a_warning(lessons):
    for source, lesson in lessons.items():
        assert any(output.image for cell in lesson.cells for output in cell.outputs), source.name


def test_course_handouts_have_the_questions_and_no_checking(handouts):
    for source, (lesson, pages, _) in handouts.items():
        words = "".join(pages)
        assert pages[0].count("Name") >= 4
        for id, asked in lesson.asked.items():
            if asked.checked_in.in_handout:
                assert f"Question{id}" in words, source.name
        unwanted = (
            r"ws\.(check|ready|predict|reveal)\(|#solution|Answer\d[a-d]?\.\D|Kermack,|\\frac"
        )
        assert not re.search(unwanted, words), source.name


def test_course_handouts_leave_their_authors_nothing_to_mend(handouts):
    assert {source.name: warnings for source, (*_, warnings) in handouts.items() if warnings} == {}


def test_course_handouts_take_46_pages_or_fewer(handouts):
    assert sum(len(pages) for _, pages, _ in handouts.values()) <= 46


@pytest.mark.browser
@pytest.mark.parametrize("source", notebook_files.solutions([]), ids=lambda path: path.stem)
def test_a_deck_of_the_course(source, lessons, show):
    lesson = lessons[source]
    html = deck.page(lesson, with_answers=True)
    for unwanted in ("ws.check(", "import sirkit", "Traceback", 'class="math ', "@{", "@key"):
        assert unwanted not in "".join(slides_of(html))

    page = show(html)
    states = step_through(page)
    for_class = {id for id, asked in lesson.asked.items() if not asked.homework}
    assert {id for state in states for id in state["answers"]} == for_class
    for id in for_class:
        first = next(state for state in states if id in state["questions"])
        assert id not in first["answers"], id

    in_class = [cell for cell in lesson.cells if not cell.homework and "screen" not in cell.tags]
    if any(output.explorer for cell in in_class for output in cell.outputs):
        assert any(state["sliders"] for state in states)
        page.evaluate(
            "Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.explorer')))"
        )
        move_a_slider(page)


@pytest.mark.browser
@pytest.mark.parametrize("source", notebook_files.solutions([]), ids=lambda path: path.stem)
def test_a_web_page_of_the_course(source, lessons, chromium):
    lesson = lessons[source]
    assert website.opening_question(lesson).endswith("?</strong></p>\n")
    html = website.worksheet(lesson, ["slides.html"]).decode("utf-8")
    for unwanted in ("ws.check(", "# solution", 'class="math ', "Use the sliders"):
        assert unwanted not in html

    with chromium.new_context(viewport={"width": 360, "height": 740}, offline=True) as context:
        page = context.new_page()
        page.set_content(html)
        page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert axe.violations(page) == []

        words = page.inner_text("main")
        printed = [asked for asked in lesson.asked.values() if asked.checked_in.in_handout]
        assert all(f"Question {asked.question.id} " in words for asked in printed)
        sketches = [asked for asked in printed if asked.axes()]
        assert page.locator("main > img[alt^='Axes of']").count() == len(sketches)
        on_paper = " ".join(cell.text for cell in lesson.cells if cell.in_handout)
        hidden = " ".join(cell.text for cell in lesson.cells if not cell.in_handout)
        phrases = [run for run in re.findall(r"[a-z ,]{40,}", hidden) if run not in on_paper]
        assert phrases and not [phrase for phrase in phrases if phrase in words]
        shown = [
            cell for cell in lesson.cells if not cell.is_an_answer and "slide" not in cell.tags
        ]
        explorers = [output for cell in shown for output in cell.outputs if output.explorer]
        assert page.locator(".sirkit-player").count() == len(explorers)


@pytest.mark.browser
@pytest.mark.parametrize("source", notebook_files.solutions([]), ids=lambda path: path.stem)
def test_the_back_row_can_read_every_picture(source, lessons, show):
    assert hard_to_see(show(deck.page(lessons[source], with_answers=True))) == []
