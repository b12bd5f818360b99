"""The site's own pages: the index, the students' guide, and each worksheet."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from lessonkit import course
from lessonkit.publish import pandoc, typeset
from lessonkit.publish.lesson import Cell, Lesson
from lessonkit.publish.markdown import SKETCH, folded
from lessonkit.publish.paper.blocks import Block
from lessonkit.publish.paper.contents import Contents
from lessonkit.publish.website import download

_LABELS = {  # any other file is the notebook
    "index.html": "Worksheet",
    "handout.pdf": "Handout (PDF)",
    "slides.html": "Slides",
    "notebook.zip": "Notebook with its files (zip)",
}
_UP_TO_A_BOLD_QUESTION = re.compile(r"(?m)^(?:[^#\n].*\n)*.*\?\*\*")
_MAY_SCROLL = re.compile(r'<pre|<table|<math display="block"')


def index(entries: list[tuple[Lesson, list[str]]], url: str) -> bytes:
    """Each entry is a worksheet, with the names of the files in its folder."""
    all_own = all(lesson.key.file for lesson, _ in entries)  # and so perhaps on another subject
    title = "Class materials" if all_own else course.current().title
    return _page("index.html", title=title, entries=entries, url=url, opening=opening_question)


def guide() -> bytes:
    markdown = download.project_file(download.GUIDE).decode("utf-8")
    return _page("page.html", pandoc.to_html(markdown), title="For students")


def opening_question(lesson: Lesson) -> str:
    """The question in bold in the first text, if any, after the words that lead to it."""
    first = next((cell.text for cell in lesson.cells if cell.is_prose and cell.in_handout), "")
    return typeset.as_html("\n\n".join(_UP_TO_A_BOLD_QUESTION.findall(first)), lesson)


def worksheet(lesson: Lesson, files: list[str]) -> bytes:
    """The handout, with explorers that work. What paper puts overleaf is folded here."""
    cells = [_for_the_web(cell) for cell in lesson.cells]
    _title, *pieces = Contents(replace(lesson, cells=cells), answers=False, url="").pieces
    parts = []
    for spoils, group in groupby(_shown(pieces), key=lambda piece: piece.spoils):
        text = "\n\n".join(map(_markdown, group))
        parts.append(folded(spoils, text) if spoils else text)
    body = typeset.as_html("\n\n".join(parts), lesson)
    font = typeset.font_for(body)
    player = course.current().explorer_assets()
    return _page("worksheet.html", body, title=lesson.title, files=files, font=font, player=player)


def _for_the_web(cell: Cell) -> Cell:
    """An explorer is shown even if paper has no use for it, and no question points elsewhere."""
    if any(output.explorer for output in cell.outputs) and not cell.is_an_answer:
        return replace(cell, tags=cell.tags - {"screen"}, outputs=cell.on_screen)
    return replace(cell, tags=cell.tags - {"explorer"}) if "explorer" in cell.tags else cell


def _shown(pieces: list[Block]) -> Iterator[Block]:
    """Without room to write. All that follows a tag `overleaf` spoils what that tag hides."""
    overleaf: tuple[str, ...] = ()
    for piece in pieces:
        if _markdown(piece).strip():
            yield replace(piece, spoils=piece.spoils or overleaf)
        elif piece.sticky:
            overleaf = piece.spoils


def _markdown(piece: Block) -> str:
    if piece.picture:
        return piece.picture.explorer or piece.picture.markdown
    if SKETCH in piece.asks:
        return '<div class="sketch" role="img" aria-label="Empty axes"></div>'
    if piece.asks:
        return f'<div class="question">\n\n{piece.markdown}\n\n</div>'
    return piece.markdown


def _page(template: str, body: str = "", **values: object) -> bytes:
    values["body"] = _MAY_SCROLL.sub(r'\g<0> tabindex="0"', body)  # for the keyboard to scroll
    page = typeset.TEMPLATES.get_template(f"website/{template}")
    return page.render(values, labels=_LABELS).encode("utf-8")
