"""Put the slides together as one page. What is not to be seen is never written into it."""

import re

from lessonkit import course
from lessonkit.errors import SirkitError
from lessonkit.publish import typeset, worked_answers
from lessonkit.publish.lesson import Lesson
from lessonkit.publish.markdown import OPTION, literal
from lessonkit.publish.slides.markup import PLACES, Box, Slide, is_hidden, marked_slides, name_of
from lessonkit.publish.slides.outline import full_answer, outline

NEEDS = ("nbclient", "pypandoc", "sphinx_revealjs", "ziamath")


def page(lesson: Lesson, with_answers: bool) -> str:
    """The deck, as an HTML file that needs no other."""
    slides = marked_slides(lesson, with_answers) or outline(lesson, with_answers)
    sections = [_section(slide, lesson, with_answers) for slide in slides]
    if not any(sections):
        raise SirkitError(f"{lesson.source.name} has nothing to put on a slide.")
    body = typeset.as_html("\n\n".join(sections), lesson)
    outputs = [output for cell in lesson.cells for output in cell.outputs]
    shown = {name_of(output): output for output in outputs if f'"{name_of(output)}"' in body}
    return typeset.TEMPLATES.get_template("slides/deck.html").render(
        title=lesson.title,
        slides=body,
        explorers={name: output.explorer for name, output in shown.items() if output.explorer},
        shapes={name: output.shapes for name, output in shown.items()},
        player=course.current().explorer_assets(),
        font=typeset.font_for(body),
        reveal=reveal_file,
    )


def reveal_file(name: str) -> str:
    """The text of one of reveal.js's files."""
    return typeset.file_in("sphinx_revealjs", f"_static/revealjs/{name}").read_text("utf-8")


def left_off(lesson: Lesson) -> list[str]:
    """The questions for class that the marked slides never ask."""
    slides = marked_slides(lesson, with_answers=False)
    shown = {box.id for slide in slides for box in slide.boxes}
    for_class = [id for id, asked in lesson.asked.items() if not asked.homework]
    return [id for id in for_class if slides and id not in shown]


def _wrap(attributes: str, *markdown: str, tag: str = "div") -> str:
    """The blank lines let Markdown be read inside the HTML."""
    return "\n\n".join([f"<{tag} {attributes}>", *markdown, f"</{tag}>"])


def _section(slide: Slide, lesson: Lesson, with_answers: bool) -> str:
    """One slide as Markdown, or "" if all of it is left out."""
    if "slide" in slide.cell.tags and is_hidden(slide.cell, with_answers):
        return ""
    places: dict[str, list[str]] = {place: [] for place in PLACES}
    step = -1  # reveal.js counts the key presses from 0
    for box in slide.boxes:
        if text := _contents(box, slide, lesson, with_answers).strip():
            step += box.waits
            fragment = f' fragment" data-fragment-index="{step}' if step >= 0 else ""
            attributes = f'data-question="{box.id}" class="box {box.kind}{fragment}"'
            places[box.place].append(_wrap(attributes, text))
    if not any(places.values()) and any(box.text for box in slide.boxes):
        return ""
    columns = []
    for side, share in (("left", slide.left_share), ("right", 100 - slide.left_share)):
        if places[side]:
            columns.append(_wrap(f'class="column" style="flex-grow: {share}"', *places[side]))
    middle = _wrap('class="columns"', *columns) if columns else ""
    body = _wrap('class="body"', *places["above"], middle, *places["below"])
    titled = _wrap('class="page"', f"{'#' * slide.level} {slide.title}", body)
    return _wrap(f'class="level-{slide.level}"', titled, tag="section")


def _contents(box: Box, slide: Slide, lesson: Lesson, with_answers: bool) -> str:
    if not box.id:
        may_spoil = with_answers and not slide.cell.homework
        return box.text if box.kind == "text" or may_spoil else ""
    asked = lesson.asked[box.id]
    if box.kind == "question":
        options = [option[0] for option in OPTION.finditer(asked.wording)]
        wording = "\n".join([box.text, "", *options]) if box.text else asked.wording
        label = "Homework" if asked.homework else "Question"
        is_answered = any(other.id == box.id and other.waits for other in slide.boxes)
        axes = "" if is_answered else asked.axes()  # the answer brings its own
        return f'<b class="label">{label} {box.id}.</b> {wording}{axes}'
    if asked.homework or not with_answers:
        return ""
    text = re.sub(r"@key\b", lambda _: worked_answers.result(asked), box.text)
    text = re.sub(r"@remark\b", lambda _: literal(asked.question.remark), text)
    if box.kind == "working":
        return text
    text = text.strip() or full_answer(asked, lesson).strip()
    starts_a_block = text.startswith(("- ", "1. ", "|", "```", "<div", "<table", "<img"))
    return '<b class="label">Answer.</b>' + ("\n\n" if starts_a_block else " ") + text
