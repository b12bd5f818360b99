"""A solutions notebook, read once. The build, slides, paper and the site all start from this."""

import mimetypes
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode

from lessonkit.checking import cell_code, sketch_picture
from lessonkit.checking.key import Key, Question, find_key, load_key, variant_of
from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.patterns import CHECK, QUESTION
from lessonkit.checking.record import MIME, Record
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.markdown import headings
from lessonkit.publish.outputs import Output, data_address, read_outputs

# A question's label, and its wording up to the next label.
_WORDING = re.compile(rf"(?s){QUESTION.pattern}(?P<wording>.*?)(?={QUESTION.pattern}|\Z)")
_OPTIONS = re.compile(r"(?:\n- \*\*[A-Z]\*\* .*)+")
_FOR_HOME = re.compile(r"(?i)\b(for home|homework)\b")
_BLANK = re.compile(r"# (begin )?solution\b")
_REVEAL = re.compile(r"""(?m)^[^#\n]*\.reveal\(\s*["'](\w+)["']""")
_MARKERS = re.compile(r"(?m)^ *# (begin|end) solution.*\n?| +# solution.*")
_GUARD = re.compile(r"^if \w+\.ready\(.*\):\n")
_CHECKING = re.compile(r"(?m)^\w+\.(check|predict|sketch|reveal|hint|progress)\((.*\n[ )])*.*\n?")


@dataclass
class Cell:
    """One cell. Its Markdown has the key's options under each question that has some."""

    index: int  # counted from 0
    code: str  # "" unless it is a code cell
    text: str  # "" unless it is Markdown
    tags: set[str]
    outputs: list[Output]
    records: list[Record]
    homework: bool = False

    @property
    def is_prose(self) -> bool:
        """Whether this is the worksheet's own text, and neither a slide nor a solution."""
        return bool(self.text) and not self.tags & {"slide", "solution"}

    @property
    def in_worked_key(self) -> bool:
        """Whether it belongs in the worksheet as that is read away from Jupyter."""
        return not self.tags & {"setup", "screen", "slide"}

    @property
    def in_handout(self) -> bool:
        """Whether students too may see it there. Of an answer cell they see only room to write."""
        return self.in_worked_key and not self.tags & {"solution", "reveal"}

    @property
    def is_an_answer(self) -> bool:
        """Whether showing this cell's source, or its output, would give an answer away."""
        return bool(_BLANK.search(self.code) or self.tags & {"solution", "reveal"})

    @property
    def asks(self) -> dict[str, str]:
        """The wording of each question that it asks: what follows `**Question 1** (2 points).`"""
        found = _WORDING.finditer(self.text if self.is_prose else "")
        return {asked[1]: asked["wording"].removeprefix(".").strip() for asked in found}

    @property
    def checks(self) -> list[str]:
        """The questions that its code answers."""
        return CHECK.findall(self.code)

    @property
    def on_screen(self) -> list[Output]:
        """Its outputs for a page on which explorers work, and so need no stills."""
        return [output for output in self.outputs if output.explorer or not output.is_still]

    def tagged(self, prefix: str) -> list[str]:
        """What follows the prefix, in each tag that starts with it."""
        return [tag.removeprefix(prefix) for tag in sorted(self.tags) if tag.startswith(prefix)]


@dataclass(frozen=True)
class Asked:
    """A question of the key, as the notebook asks and answers it."""

    question: Question
    record: Record  # has the solutions' answer
    wording: str
    asked_in: Cell
    checked_in: Cell
    revealed_in: Cell | None  # for a prediction, the cell with its `ws.reveal`
    per_team: bool  # whether each team has its own numbers

    @property
    def homework(self) -> bool:
        """Whether its answer is kept off slides."""
        return self.per_team or self.asked_in.homework or self.checked_in.homework

    def axes(self, with_truth: bool = False) -> str:
        """For a sketch, an <img> of its axes, empty or with the true curves. Otherwise ""."""
        kind = self.question.kind
        if not isinstance(kind, Sketch):
            return ""
        return f"\n\n{sketch_picture.image(kind, with_truth=with_truth)}\n\n"


@dataclass(frozen=True)
class Lesson:
    """A solutions notebook with its key. If the key cannot be told, it has no questions."""

    source: Path
    title: str
    cells: list[Cell]
    key: Key  # in the notebook's edition
    variant: int  # of the solutions' team
    asked: dict[str, Asked]  # by id: the questions whose checks have been run
    attachments: dict[str, str]  # the data: address of each image that is pasted into a cell

    def image(self, address: str) -> str | None:
        """The data: address of an image in a cell's text. None if it is lost, or on the web."""
        if address.startswith("data:"):
            return address
        name = unquote(address)
        for folder in (notebook_files.home(self.source), self.source.parent):
            if (folder / name).is_file():
                mime = mimetypes.guess_type(name)[0] or ""
                return data_address(mime, (folder / name).read_bytes())
        return self.attachments.get(name)

    def spoiled_by(self, cell: Cell) -> list[str]:
        """The questions to answer before seeing this cell, as docs/handouts.md defines them."""
        ids = cell.tagged("spoils-")
        if cell.code and not cell.checks and "harmless" not in cell.tags:
            waits_for = " ".join(re.findall(r"\.ready\(([^)]*)\)", cell.code))
            ids += re.findall(r"""["'](\w+)["']""", waits_for)
            for id, asked in self.asked.items():
                reveal = asked.revealed_in
                if reveal and asked.checked_in.index < cell.index <= reveal.index:
                    ids.append(id)
        return list(dict.fromkeys(ids))


def read(notebook: NotebookNode, source: Path) -> Lesson:
    """The lesson in a notebook, as it was last run. The key's options are written into it."""
    cells = [_cell(index, node) for index, node in enumerate(notebook.cells)]
    key, variant = _key_and_variant(cells, source)
    attachments = {}
    for cell, node in zip(cells, notebook.cells, strict=True):
        if cell.text:
            cell.text = node.source = _with_options(cell.text, key.version(variant))
        for name, forms in node.get("attachments", {}).items():
            prefix = f"attachment:{cell.index}/"  # two cells may use one name
            cell.text = node.source.replace("attachment:", prefix)
            attachments[prefix + name] = data_address(*next(iter(forms.items())))
    _mark_homework(cells)
    title = _title(cells) or key.title
    return Lesson(source, title, cells, key, variant, _asked(cells, key, variant), attachments)


def without_checks(code: str) -> str:
    """The code without solution markers, checks or a wait for an answer."""
    unguarded = textwrap.dedent(_GUARD.sub("", _MARKERS.sub("", code)))
    return _CHECKING.sub("", unguarded).strip()


def _cell(index: int, node: NotebookNode) -> Cell:
    bundles = [output.get("data", {}) for output in node.get("outputs", ())]
    records = [Record.from_json(data[MIME]) for data in bundles if MIME in data]
    code, text = (node.source, "") if node.cell_type == "code" else ("", node.source)
    return Cell(index, code, text, notebook_files.tags(node), read_outputs(node), records)


def _key_and_variant(cells: list[Cell], source: Path) -> tuple[Key, int]:
    """By the set-up cell as it is typed, or else by the record that running it left."""
    records = [record for cell in cells for record in cell.records]
    set_ups = [set_up for cell in cells for set_up in cell_code.set_ups(cell.code)]
    for record in records[:1]:
        file = record.key or ""
        set_ups.append(cell_code.SetUp(record.worksheet, [], file, record.edition, file))
    for set_up in set_ups:
        if set_up.key and not set_up.key_path:  # the code works its path out
            continue
        path = notebook_files.home(source) / set_up.key_path
        key = load_key(path) if set_up.key else find_key(set_up.worksheet)
        if key.name != set_up.worksheet:
            raise SirkitError(f"{key.file} is the key for {key.name!r}, not {set_up.worksheet!r}.")
        variant = records[0].variant if records else variant_of(set_up.team)
        return key.in_edition(set_up.edition), variant
    return Key(source.stem, source.stem, []), 0


def _with_options(markdown: str, questions: dict[str, Question]) -> str:
    def add(asked: re.Match[str]) -> str:
        text = asked[0]
        options = getattr(questions[asked[1]].kind, "options", {}) if asked[1] in questions else {}
        listing = "".join(f"\n- **{letter}** {option}" for letter, option in options.items())
        if not listing:
            return text
        if present := _OPTIONS.search(text):
            return text.replace(present[0], listing, 1)
        wording = text.rstrip()
        return f"{wording}\n{listing}{text.removeprefix(wording)}"

    return _WORDING.sub(add, markdown)


def _title(cells: list[Cell]) -> str:
    """The heading `# ...` in the first text, if there is one."""
    first = next((cell.text for cell in cells if cell.is_prose and cell.in_worked_key), "")
    return next((text for level, text in headings(first) if level == 1), "")


def _mark_homework(cells: list[Cell]) -> None:
    home_level = 0  # the level of the heading that began the homework; 0 in classwork
    for cell in cells:
        tagged = "homework" in cell.tags
        for level, text in headings(cell.text if cell.is_prose else ""):
            if level <= home_level:
                home_level = 0
            if not home_level and (tagged or _FOR_HOME.search(text)):
                home_level = level
        cell.homework = tagged or home_level > 0


def _asked(cells: list[Cell], key: Key, variant: int) -> dict[str, Asked]:
    for_everyone = {question.id for question in key.questions}
    asking = {id: cell for cell in cells for id in cell.asks}
    revealing = {id: cell for cell in cells for id in _REVEAL.findall(cell.code)}
    asked = {}
    for cell in cells:
        for record in cell.records:
            if question := key.version(variant).get(record.question or ""):
                id = question.id
                asked_in = asking.get(id, cell)
                wording = asked_in.asks.get(id, question.about)
                per_team = id not in for_everyone
                asked[id] = Asked(
                    question, record, wording, asked_in, cell, revealing.get(id), per_team
                )
    return asked
