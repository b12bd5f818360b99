"""The site's own pages: the index, and a page of explorers for each worksheet."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2

from lessonkit import course
from lessonkit.errors import listed
from lessonkit.publish import notebook_files
from lessonkit.publish.slides.material import FRAMES, Material, headings, is_prose, outputs, spoils

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent, encoding="utf-8"), autoescape=True
)
_WAITS_FOR = re.compile(r"\.ready\((.*?)\)")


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


def explorers(material: Material) -> str | None:
    """The page of a worksheet's explorers, if it has any that give no answer away."""
    found = []
    section = material.title
    for cell in material.cells:
        if is_prose(cell):
            for _, text in headings(cell.source):
                section = text
        elif not spoils(cell) and "slide" not in notebook_files.tags(cell):
            for data in outputs(cell):
                if FRAMES in data:
                    found.append(Explorer(section, data[FRAMES]["html"], _waits_for(cell)))
    if not found:
        return None
    template = _TEMPLATES.get_template("explorers.html")
    return template.render(
        title=material.title, explorers=found, player=course.current().explorer_assets()
    )


def _waits_for(cell: Any) -> str:
    arguments = " ".join(_WAITS_FOR.findall(cell.source))
    ids = re.findall(r"""["'](\w+)["']""", arguments)
    if not ids:
        return ""
    word = "question" if len(ids) == 1 else "questions"
    return f"{word} {listed(ids)}"
