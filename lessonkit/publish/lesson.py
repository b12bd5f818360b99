"""A solutions notebook as a class sees it, on slides or on paper: no set-up and no checking."""

import ast
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lessonkit.checking.key import Key, Question, find_key, load_key
from lessonkit.checking.kinds.function import Function
from lessonkit.checking.kinds.number import Number
from lessonkit.checking.kinds.row import Row
from lessonkit.checking.kinds.words import Words
from lessonkit.checking.notes import is_note
from lessonkit.checking.patterns import CHECK, QUESTION
from lessonkit.checking.record import MIME
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.agreement import write_options

_MARKERS = re.compile(r"^ *# (begin|end) solution.*\n?| +# solution.*", re.MULTILINE)
_CHECKING = re.compile(
    r"^\w+\.(check|predict|reveal|hint|progress)\((.*\n[ )])*.*\n?", re.MULTILINE
)
_SPEAKS_FOR_ITSELF = re.compile(r"\.(explore|step_through|numbers)\b")
_GUARD = re.compile(r"^if \w+\.ready\(.*\):\n")
_OWN_KEY = re.compile(r"""\bkey\s*=\s*["'](.+?)["']""")


@dataclass(frozen=True)
class Part:
    """A cell, or one of the answers in a cell."""

    role: str  # "prose", "question", "answer", "solution", "code" or "hidden"
    cell: Any
    text: str  # Markdown: the prose, the answer, or the code that is worth showing
    question: Question | None = None

    @property
    def outputs(self) -> list[dict[str, str]]:
        """What the cell showed, apart from the checker's notes and Python's warnings."""
        shown = []
        for output in self.cell.get("outputs", ()):
            if is_note(output) or output.get("name") == "stderr":
                continue
            shown.append(output.get("data") or {"text/plain": output.get("text", "")})
        return shown


def key_and_variant(notebook: Any, path: Path) -> tuple[Key, int]:
    """The key that the notebook's set-up cell opened, and the variant that its team was dealt."""
    for cell in notebook.cells:
        for record in _records(cell):
            if record["question"]:
                continue
            own = _OWN_KEY.search(cell.source)
            key = (
                load_key(notebook_files.home(path) / own[1])
                if own
                else find_key(record["worksheet"])
            )
            return key.in_edition(record["edition"]), record["variant"]
    return Key(path.stem, path.stem, []), 0


def parts(notebook: Any, path: Path) -> Iterator[Part]:
    """The parts of a notebook that has been run, in order."""
    key, variant = key_and_variant(notebook, path)
    questions = key.version(variant)
    write_options(notebook, questions)
    for cell in notebook.cells:
        tags = notebook_files.tags(cell)
        if tags & {"setup", "screen"}:
            yield Part("hidden", cell, "")
        elif cell.cell_type != "code":
            yield Part(_role_of_text(cell), cell, cell.source)
        elif CHECK.search(cell.source):
            yield from _answers(cell, questions)
        elif tags & {"figure", "folded"} or _SPEAKS_FOR_ITSELF.search(cell.source):
            yield Part("code", cell, "")
        else:
            yield Part("code", cell, fenced(bare(cell.source)))


def bare(code: str) -> str:
    """The code without solution markers, checks or a wait for an answer."""
    code = _MARKERS.sub("", code)
    code = textwrap.dedent(_GUARD.sub("", code))
    return _CHECKING.sub("", code).strip()


def fenced(code: str, language: str = "python") -> str:
    """The code as a block of Markdown."""
    if not code.strip():
        return ""
    fence = "````"
    while fence in code:
        fence += "`"
    return f"{fence}{language}\n{code}\n{fence}"


def only_values(code: str) -> bool:
    """Whether the code does no more than give names to plain values."""
    try:
        for line in ast.parse(code).body:
            ast.literal_eval(getattr(line, "value", line))
    except (ValueError, SyntaxError):
        return False
    return True


def literal(text: str) -> str:
    """Plain text as Markdown, in which S* is not the start of italics. `Code` stays code."""
    paragraphs = [" ".join(paragraph.split()) for paragraph in text.strip().split("\n\n")]
    pieces = "\n\n".join(paragraphs).split("`")
    for outside_code in range(0, len(pieces), 2):
        pieces[outside_code] = re.sub(r"([*_<$\[])", r"\\\1", pieces[outside_code])
    return "`".join(pieces)


def _records(cell: Any) -> list[dict[str, Any]]:
    outputs = cell.get("outputs", ())
    return [output.data[MIME] for output in outputs if MIME in output.get("data", {})]


def _role_of_text(cell: Any) -> str:
    if "solution" in notebook_files.tags(cell):
        return "solution"
    return "question" if QUESTION.search(cell.source) else "prose"


def _answers(cell: Any, questions: dict[str, Question]) -> Iterator[Part]:
    given = {record["question"]: record["answer"] for record in _records(cell)}
    for id in CHECK.findall(cell.source):
        if id not in given or id not in questions:
            raise SirkitError(f"Question {id} has not been run. Use `sirkit build --run`.")
        text = _worked_answer(questions[id], given[id], bare(cell.source))
        yield Part("answer", cell, text, questions[id])


def _worked_answer(question: Question, given: Any, code: str) -> str:
    """The result, the key's remark on it, and any code that works it out."""
    kind = question.kind
    text = f"**Answer {question.id}.** "
    if isinstance(kind, Words):
        return text + literal(kind.right)
    if kind.one_line_per_entry:
        text += f"\n\n$${_result(question, given, code)}$$\n\n"
    elif not isinstance(kind, Function):
        text += rf"$\displaystyle {_result(question, given, code)}$"
        if question.remark:
            text += ". "
    text += literal(question.remark)
    if not only_values(code):
        text += "\n\n" + fenced(code)
    return text.strip()


def _result(question: Question, given: Any, code: str) -> str:
    """The answer in LaTeX, rounded as the question asks."""
    kind = question.kind
    if kind.one_line_per_entry and isinstance(given, dict):  # saving put them in A-to-Z order
        as_written = sorted(given, key=lambda arrow: code.find(f'"{arrow}"'))
        given = {arrow: given[arrow] for arrow in as_written}
    verdict = kind.mark(given)
    if isinstance(kind, Number | Row) and kind.decimals is not None and verdict.value is not None:
        values = verdict.value if isinstance(kind, Row) else [verdict.value]
        decimals = max(kind.decimals, 0)
        verdict = kind.mark([f"{value:.{decimals}f}" for value in values])
    return verdict.tex
