"""Read the cells tagged `slide`: what each slide shows, where, and at which key press."""

import re
from dataclasses import dataclass, field

from lessonkit.errors import SirkitError, suggest
from lessonkit.publish import notebook_files
from lessonkit.publish.slides.material import HEADING, Material, is_markup

COMMANDS = "show code question answer spoiler pause end left right below".split()  # noqa: SIM905
_COMMAND = re.compile(r"@(?!key\b|remark\b)([A-Za-z]+)\s*(.*)")
_PLACES = ["above", "left", "right", "below"]


@dataclass(frozen=True)
class Reuse:
    """Another cell of the notebook. `part` is "", "code", "equations" or an output's number."""

    cell: int
    part: str = ""


@dataclass
class Box:
    """A stretch of a slide that appears all at once."""

    kind: str  # "text", "question", "answer", "working" (more of an answer) or "spoiler"
    place: str = "above"
    id: str = ""  # of the question
    waits: bool = False  # for a key press
    items: list[str | Reuse] = field(default_factory=list)  # a string is a line of Markdown


@dataclass
class Slide:
    title: str
    cell: int
    level: int = 2  # 1 makes a title slide
    left_share: int = 50  # per cent of the width
    boxes: list[Box] = field(default_factory=lambda: [Box("text")])


def marked_slides(material: Material) -> list[Slide]:
    """The slides that the notebook marks, in order. There may be none."""
    names = _names(material)
    slides = []
    for index, cell in enumerate(material.cells):
        only_for_reuse = index in names.values() and not cell.source.lstrip().startswith("#")
        if is_markup(cell) and not only_for_reuse:
            slides += _read_cell(index, material, names)
    return slides


def _names(material: Material) -> dict[str, int]:
    names: dict[str, int] = {}
    for index, cell in enumerate(material.cells):
        for tag in notebook_files.tags(cell):
            if tag.startswith("name:"):
                name = tag.removeprefix("name:")
                if name in names:
                    raise SirkitError(f"Two cells of {material.source.name} have the tag {tag}.")
                names[name] = index
    return names


def _read_cell(index: int, material: Material, names: dict[str, int]) -> list[Slide]:
    slides: list[Slide] = []
    in_code = False
    for line in material.cells[index].source.strip().splitlines():
        if line.startswith("```") and "`" not in line.lstrip("`"):
            in_code = not in_code
        heading = None if in_code else HEADING.match(line)
        command = None if in_code else _COMMAND.fullmatch(line.strip())
        if heading and len(heading[1]) <= 2:
            slides.append(Slide(heading[2], index, level=len(heading[1])))
        elif not slides:
            raise SirkitError(
                f"{material.source.name}: a cell tagged `slide` starts with `{line[:60]}`."
                " Start it with `## A title`, or give it a tag `name:...` to reuse it."
            )
        else:
            try:
                if command:
                    _obey(command[1], command[2], slides[-1], material, names)
                else:
                    slides[-1].boxes[-1].items.append(line)
                if not in_code:
                    _check_for_a_stray_key(line, slides[-1].boxes[-1])
            except SirkitError as error:
                where = f"{material.source.name}, slide `{slides[-1].title}`, line `{line}`"
                raise SirkitError(f"{where}: {error}") from None
    if in_code:  # the rest of the cell, answers and all, would be shown as code
        raise SirkitError(f"{material.source.name}, slide `{slides[-1].title}`: close the ```.")
    return slides


def _check_for_a_stray_key(line: str, box: Box) -> None:
    if re.search(r"@(key|remark)\b", line) and box.kind not in ("answer", "working"):
        raise SirkitError("@key and @remark have a meaning only in an answer.")


def _obey(command: str, rest: str, slide: Slide, material: Material, names: dict[str, int]) -> None:
    last = slide.boxes[-1]
    if command not in COMMANDS:
        known = ", ".join(f"@{name}" for name in COMMANDS)
        raise SirkitError(
            f"There is no @{command}.{suggest(command, COMMANDS)} There are: {known}."
        )
    if command in ("show", "code"):
        last.items.append(_reuse(command, rest, material, names))
    elif command in ("question", "answer"):
        slide.boxes += _question_or_answer(command, rest, slide, material)
    elif command == "left" and rest:
        if not rest.isdecimal() or not 20 <= int(rest) <= 80:
            raise SirkitError("After @left goes its share of the width, from 20 to 80.")
        slide.left_share = int(rest)
        slide.boxes.append(_move_to(command, last))
    elif rest:
        raise SirkitError(f"@{command} stands alone on its line.")
    elif command in _PLACES:
        slide.boxes.append(_move_to(command, last))
    elif command == "pause":
        kind = "working" if last.kind == "answer" else last.kind  # an answer stays hidden
        slide.boxes.append(Box(kind, last.place, last.id, waits=True))
    else:
        slide.boxes.append(Box("spoiler" if command == "spoiler" else "text", last.place))


def _move_to(place: str, last: Box) -> Box:
    if _PLACES.index(place) != _PLACES.index(last.place) + 1:
        raise SirkitError("Use @left, @right and @below in that order, once each on a slide.")
    return Box("text", place)


def _reuse(command: str, rest: str, material: Material, names: dict[str, int]) -> Reuse:
    name, _, part = rest.partition(" ")
    if name not in names:
        raise SirkitError(f"No cell has the tag name:{name}.{suggest(name, names)}")
    part = part.strip()
    cell = material.cells[names[name]]
    if cell.cell_type != "code":
        if command == "code" or part not in ("", "equations"):
            raise SirkitError(f"That cell is text: use @show {name} or @show {name} equations.")
        if is_markup(cell) and re.search(rf"^@({'|'.join(COMMANDS)})\b", cell.source, re.M):
            raise SirkitError("A cell to reuse holds text and @{values}, but no @commands.")
    elif part and (command == "code" or not part.isdecimal()):
        raise SirkitError(f"That cell is code: use @code {name}, @show {name} or @show {name} 2.")
    return Reuse(names[name], "code" if command == "code" else part)


def _question_or_answer(command: str, rest: str, slide: Slide, material: Material) -> list[Box]:
    id, _, own_words = rest.partition(" ")
    if id not in material.asked:
        raise SirkitError(f"The notebook checks no question {id!r}: {', '.join(material.asked)}.")
    place = slide.boxes[-1].place
    items: list[str | Reuse] = [own_words] if own_words else []
    if command == "question":
        return [Box("question", place, id, items=items), Box("text", place)]
    revealed_at = material.asked[id].revealed_at
    if revealed_at is not None and slide.cell < revealed_at:
        raise SirkitError(
            f"Question {id} is a prediction, so its answer waits for the experiment."
            f' Put @answer {id} in a slide cell below ws.reveal("{id}").'
        )
    answer = Box("answer", place, id, waits=True, items=items)
    if any(box.kind == "question" and box.id == id for box in slide.boxes):
        return [answer]
    return [Box("question", place, id), answer]
