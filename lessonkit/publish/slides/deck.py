"""Put the slides together as one page."""

import itertools
import re
from html import escape
from pathlib import Path

import jinja2

from lessonkit import course
from lessonkit.checking.patterns import QUESTION
from lessonkit.errors import SirkitError
from lessonkit.publish import lesson, notebook_files
from lessonkit.publish.slides import material as gathered
from lessonkit.publish.slides import outputs, typeset, worked_answers
from lessonkit.publish.slides.markup import Box, Reuse, Slide, marked_slides
from lessonkit.publish.slides.material import FRAMES, HEADING, Material
from lessonkit.publish.slides.outline import EQUATIONS, outline

NEEDS = ("nbclient", "pypandoc", "sphinx_revealjs", "ziamath")
_REVEAL = "_static/revealjs/dist/reveal"


def page(material: Material, with_answers: bool) -> str:
    writer = _Writer(material, with_answers)
    slides = marked_slides(material) or outline(material)
    markdown = "\n\n".join(writer.slide(slide) for slide in slides)
    if not markdown.strip():
        raise SirkitError(f"{material.source.name} has nothing to put on a slide.")
    body = typeset.as_html(markdown)
    here = Path(__file__).parent
    template = jinja2.Template(_text(here / "deck.html"), autoescape=True)
    return template.render(
        title=material.title,
        slides=body,
        explorers=writer.explorers,
        player=course.current().explorer_assets() if writer.explorers else "",
        font=typeset.font_for(body),
        style=_text(here / "deck.css"),
        script=_text(here / "deck.js"),
        reveal_style=_text(typeset.file_in("sphinx_revealjs", f"{_REVEAL}.css")),
        reveal_script=_text(typeset.file_in("sphinx_revealjs", f"{_REVEAL}.js")),
        reveal_licence=_text(typeset.file_in("sphinx_revealjs", "_static/revealjs/LICENSE")),
    )


def left_off(material: Material) -> list[str]:
    """The questions for class that the marked slides never ask."""
    slides = marked_slides(material)
    shown = {box.id for slide in slides for box in slide.boxes}
    for_class = [id for id, asked in material.asked.items() if not asked.homework]
    return [id for id in for_class if slides and id not in shown]


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _wrap(attributes: str, markdown: str, tag: str = "div") -> str:
    """The blank lines let Markdown be read inside the HTML."""
    return f"<{tag} {attributes}>\n\n{markdown}\n\n</{tag}>"


class _Writer:
    """Writes slides as Markdown. What is not to be seen is never written."""

    def __init__(self, material: Material, with_answers: bool) -> None:
        self.material = material
        self.with_answers = with_answers
        self.explorers: list[str] = []  # each is in the page once, however many slides show it

    def slide(self, slide: Slide) -> str:
        if gathered.is_markup(self.material.cells[slide.cell]) and self._is_hidden(slide.cell):
            return ""
        places: dict[str, list[str]] = {"above": [], "left": [], "right": [], "below": []}
        step = -1  # reveal.js counts the key presses from 0
        for box in slide.boxes:
            text = self._box(box, slide).strip()
            if not text:
                continue
            if box.waits:
                step += 1
            places[box.place].append(self._wrap_box(box, text, step))
        if not any(places.values()) and any(box.items for box in slide.boxes):
            return ""  # it held nothing but answers
        title = "#" * slide.level + " " + slide.title
        body = [*places["above"], self._columns(places, slide), *places["below"]]
        content = title + "\n\n" + _wrap('class="body"', "\n\n".join(body))
        return _wrap(f'class="level-{slide.level}"', _wrap('class="page"', content), "section")

    def _wrap_box(self, box: Box, text: str, step: int) -> str:
        attributes = f'class="box {box.kind}"'
        if step >= 0:
            attributes = f'class="box {box.kind} fragment" data-fragment-index="{step}"'
        if box.id:
            attributes += f' data-question="{escape(box.id)}"'
        return _wrap(attributes, text)

    def _columns(self, places: dict[str, list[str]], slide: Slide) -> str:
        shares = {"left": slide.left_share, "right": 100 - slide.left_share}
        columns = []
        for side, share in shares.items():
            if places[side]:
                boxes = "\n\n".join(places[side])
                columns.append(_wrap(f'class="column" style="flex-grow: {share}"', boxes))
        return _wrap('class="columns"', "\n\n".join(columns)) if columns else ""

    def _is_hidden(self, index: int) -> bool:
        may_spoil = self.with_answers and index not in self.material.homework
        return gathered.spoils(self.material.cells[index]) and not may_spoil

    def _box(self, box: Box, slide: Slide) -> str:
        if box.kind == "question":
            return self._question(box, slide)
        if box.kind != "text" and not self.with_answers:
            return ""
        if box.kind in ("answer", "working"):
            return self._answer(box, slide)
        if box.kind == "spoiler" and slide.cell in self.material.homework:
            return ""
        return self._items(box, slide)

    def _question(self, box: Box, slide: Slide) -> str:
        asked = self.material.asked[box.id]
        wording = self._with_images(asked.wording, asked.asked_at)
        if box.items:
            options = [option[0] for option in worked_answers.OPTION.finditer(wording)]
            wording = "\n".join([self._items(box, slide), "", *options])
        label = "Homework" if asked.homework else "Question"
        return f'<b class="label">{label} {box.id}.</b> {wording}'

    def _answer(self, box: Box, slide: Slide) -> str:
        asked = self.material.asked[box.id]
        if asked.homework:
            return ""
        text = self._items(box, slide).strip()
        if not text and box.kind == "answer":
            text = self._with_images(
                worked_answers.in_full(asked, self.material), asked.checked_at + 1
            )
        text = re.sub(r"@key\b", lambda _: worked_answers.result(asked, self.material), text)
        text = re.sub(r"@remark\b", lambda _: worked_answers.remark(asked), text)
        if box.kind == "working":
            return text
        starts_a_block = text.startswith(("- ", "1. ", "|", "```", "<div", "<table"))
        gap = "\n\n" if starts_a_block else " "
        return f'<b class="label">Answer.</b>{gap}{text}'

    def _items(self, box: Box, slide: Slide) -> str:
        pieces = []
        for is_text, run in itertools.groupby(box.items, lambda item: isinstance(item, str)):
            items = list(run)
            if is_text:
                pieces.append(self._with_images("\n".join(map(str, items)), slide.cell))
            pieces += [self._reuse(item, slide) for item in items if isinstance(item, Reuse)]
        return "\n\n".join(pieces)

    def _with_images(self, text: str, index: int) -> str:
        cell = self.material.cells[min(index, len(self.material.cells) - 1)]
        return typeset.with_images(text, cell, self.material.source)

    def _reuse(self, reuse: Reuse, slide: Slide) -> str:
        cell = self.material.cells[reuse.cell]
        if self._is_hidden(reuse.cell):
            return ""
        if reuse.part == "code":
            return lesson.fenced(lesson.bare(cell.source))
        if cell.cell_type == "code":
            shown = self._outputs(reuse)
        elif reuse.part == "equations":
            shown = EQUATIONS.findall(cell.source)
        else:
            lead_in = QUESTION.split(cell.source)[0].strip()
            heading = HEADING.match(lead_in)
            text = lead_in[heading.end() :] if heading else lead_in
            shown = [self._with_images(text, reuse.cell)]
        if not any(shown):
            names = ", ".join(tag for tag in notebook_files.tags(cell) if tag.startswith("name:"))
            raise SirkitError(
                f"{self.material.source.name}, slide `{slide.title}`: the cell tagged {names} has"
                f" nothing to show for `@show {names.removeprefix('name:')} {reuse.part}`."
            )
        return "\n\n".join(shown)

    def _outputs(self, reuse: Reuse) -> list[str]:
        shown = []
        for number, data in enumerate(gathered.outputs(self.material.cells[reuse.cell]), start=1):
            if reuse.part not in ("", str(number)):
                continue
            if FRAMES in data:
                shown.append(self._place_for(data[FRAMES]["html"]))
            else:
                shown.append(outputs.as_markdown(data))
        return shown

    def _place_for(self, explorer: str) -> str:
        if explorer not in self.explorers:
            self.explorers.append(explorer)
        return f'<div class="explorer" data-explorer="{self.explorers.index(explorer)}"></div>'
