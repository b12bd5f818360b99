"""Every worksheet's deck and handout, both from one run of it. Decks are shown with no network."""

import re

import pypdf
import pytest

from decks import FEW_FRAMES, move_a_slider, slides_of, step_through
from kernels import shared_kernel
from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.handout import print_notebook
from lessonkit.publish.slides import deck
from lessonkit.publish.slides.material import FRAMES, gather, outputs
from sirkit.course import COURSE

NO_FRAMES = "del os.environ['SIRKIT_FRAMES']"  # as when `sirkit handout` runs a notebook


@pytest.fixture(scope="module")
def materials(request):
    shows_decks = any(test.get_closest_marker("browser") for test in request.session.items)
    frames = FEW_FRAMES if shows_decks else NO_FRAMES
    before = {source: source.read_bytes() for source in notebook_files.solutions([])}
    with (
        shared_kernel(COURSE.notebooks, allow_errors=False) as run,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(notebook_files, "execute", lambda notebook, folder: run(notebook))
        made = {source: gather(source, f"{frames}\n{COURSE.before_printing}") for source in before}
    assert before == {source: source.read_bytes() for source in before}
    return made


@pytest.fixture(scope="module")
def handouts(materials, tmp_path_factory):
    """For each worksheet: its notebook, the text of its pages, and its warnings."""
    target = tmp_path_factory.mktemp("handouts") / "handout.pdf"
    made = {}
    for source, material in materials.items():
        warnings = print_notebook(material.notebook, source, target)
        pages = ["".join(page.extract_text().split()) for page in pypdf.PdfReader(target).pages]
        made[source] = material.notebook, pages, warnings
    return made


def test_every_figure_is_painted_without_an_error_or_a_warning(materials):
    for source, material in materials.items():
        shown = [output for cell in material.cells for output in cell.get("outputs", ())]
        assert any(output.get("data", {}).get("image/png") for output in shown), source.name
        for output in shown:
            assert output.output_type != "error" and output.get("name") != "stderr", source.name


def test_course_handouts_have_the_questions_and_no_checking(handouts):
    for source, (notebook, pages, _) in handouts.items():
        words = "".join(pages)
        assert pages[0].count("Name") >= 4
        for part in lesson.parts(notebook, source):
            if part.question:
                assert f"Question{part.question.id}" in words, source.name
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
def test_a_deck_of_the_course(source, materials, show):
    material = materials[source]
    html = deck.page(material, with_answers=True)
    for unwanted in ("ws.check(", "import sirkit", "Traceback", 'class="math ', "@{", "@key"):
        assert unwanted not in "".join(slides_of(html))

    page = show(html)
    states = step_through(page)
    for_class = {id for id, asked in material.asked.items() if not asked.homework}
    assert {id for state in states for id in state["answers"]} == for_class
    for id in for_class:
        first = next(state for state in states if id in state["questions"])
        assert id not in first["answers"], id

    in_class = [cell for i, cell in enumerate(material.cells) if i not in material.homework]
    on_screen = [cell for cell in in_class if "screen" not in notebook_files.tags(cell)]
    if any(FRAMES in data for cell in on_screen for data in outputs(cell)):
        assert any(state["sliders"] for state in states)
        page.evaluate(
            "Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector('.explorer')))"
        )
        move_a_slider(page)
