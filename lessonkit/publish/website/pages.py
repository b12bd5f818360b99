"""The site's own pages: the index, and a page of explorers for each worksheet."""

from dataclasses import dataclass
from pathlib import Path

import jinja2

from lessonkit import course
from lessonkit.errors import listed
from lessonkit.publish.lesson import Lesson
from lessonkit.publish.markdown import headings

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent, encoding="utf-8"), autoescape=True
)


@dataclass(frozen=True)
class Entry:
    """A worksheet in the index."""

    title: str
    links: dict[str, str]  # label: relative path


@dataclass(frozen=True)
class Explorer:
    section: str
    html: str
    after: str  # the questions to answer before looking, if any


def index(entries: list[Entry], download: str) -> str:
    template = _TEMPLATES.get_template("index.html")
    return template.render(title=course.current().title, entries=entries, download=download)


def explorers(lesson: Lesson) -> str | None:
    """The page of a worksheet's explorers, if it has any that give no answer away."""
    found = []
    section = lesson.title
    for cell in lesson.cells:
        for _, text in headings(cell.text if cell.is_prose else ""):
            section = text
        for output in cell.outputs:
            if output.explorer and not cell.is_an_answer and "slide" not in cell.tags:
                found.append(Explorer(section, output.explorer, _in_words(cell.waits_for)))
    if not found:
        return None
    template = _TEMPLATES.get_template("explorers.html")
    return template.render(
        title=lesson.title, explorers=found, player=course.current().explorer_assets()
    )


def _in_words(ids: list[str]) -> str:
    if not ids:
        return ""
    word = "question" if len(ids) == 1 else "questions"
    return f"{word} {listed(ids)}"
