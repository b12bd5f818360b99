"""Keep a solutions notebook and its key in agreement."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lessonkit.checking.key import Question, find_key, load_key, variant_of
from lessonkit.checking.patterns import CHECK, QUESTION
from lessonkit.checking.record import MIME, Record, fingerprint
from lessonkit.errors import SirkitError

Questions = dict[str, Question]
_OPTIONS = re.compile(r"(?:\n- \*\*[A-Z]\*\* .*)+")


def questions_for(notebook: Any, home: Path) -> Questions | None:
    """The questions of the key that the notebook's set-up cell names, if that can be told."""
    arguments = set_up_arguments(notebook)
    if "name" not in arguments:
        return None
    own = arguments.get("key")
    key = load_key(home / own) if own else find_key(arguments["name"])
    if key.name != arguments["name"]:
        raise SirkitError(f"{own} is the key for {key.name!r}, not {arguments['name']!r}.")
    key = key.in_edition(arguments.get("edition", key.edition))
    for _, record in _records(notebook):
        return key.version(record.variant)
    return key.version(variant_of(arguments.get("team", ())))


def set_up_arguments(notebook: Any) -> dict[str, Any]:
    """The name, team and key that the notebook gives to `Worksheet`, if they are written out."""
    for cell in _cells(notebook, "code"):
        code = re.sub(r"^[%!].*", "", cell.source, flags=re.MULTILINE)  # IPython's own lines
        try:
            for node in ast.walk(ast.parse(code)):
                if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("Worksheet"):
                    given = dict(zip(("name", "team", "key"), node.args, strict=False))
                    given |= {str(keyword.arg): keyword.value for keyword in node.keywords}
                    return {name: ast.literal_eval(value) for name, value in given.items()}
        except (SyntaxError, ValueError):
            continue
    return {}


def write_options(notebook: Any, questions: Questions) -> bool:
    """Put the key's options under each question that has some. Says whether anything changed."""
    changed = False
    for cell in _cells(notebook, "markdown"):
        starts = [asked.start() for asked in QUESTION.finditer(cell.source)]
        edges = zip([0, *starts], [*starts, None], strict=True)
        pieces = [_with_options(cell.source[start:end], questions) for start, end in edges]
        source = "".join(pieces)
        if source != cell.source:
            cell.source = source
            changed = True
    return changed


def _with_options(text: str, questions: Questions) -> str:
    asked = QUESTION.match(text)
    if not asked or asked[1] not in questions:
        return text
    options = getattr(questions[asked[1]].kind, "options", None)
    if not options:
        return text
    listing = "".join(f"\n- **{letter}** {option}" for letter, option in options.items())
    present = _OPTIONS.search(text)
    if present:
        return text[: present.start()] + listing + text[present.end() :]
    wording = text.rstrip()
    return f"{wording}\n{listing}{text[len(wording) :]}"


def disagreements(notebook: Any, questions: Questions) -> Iterator[str]:
    """Where the notebook's ids, points and saved answers differ from the key's."""
    stated: dict[str, str] = {}
    for cell in _cells(notebook, "markdown"):
        stated.update(QUESTION.findall(cell.source))
    answers = {record.question: record.answer for record in _fresh_checks(notebook)}
    checked = {*_checked_ids(notebook), *answers}
    for id in dict.fromkeys([*stated, *_checked_ids(notebook)]):
        if id not in questions:
            yield f"Question {id} is in the notebook, but not in the key."
    for id, question in questions.items():
        if id not in checked:
            yield f"Question {id} is in the key, but the notebook never checks it."
        if id in stated and float(stated[id]) != question.points:
            yield (
                f"The points for question {id} are {stated[id]} in the notebook,"
                f" but {question.points:g} in the key."
            )
        if id in answers and question.kind.mark(answers[id]).status not in ("right", "noted"):
            yield f"The key does not accept the notebook's answer to question {id}."


def not_run(notebook: Any) -> list[str]:
    """The questions whose cells have changed, or never ran: their answers are not known."""
    known = {record.question for record in _fresh_checks(notebook)}
    return [id for id in _checked_ids(notebook) if id not in known]


def _checked_ids(notebook: Any) -> list[str]:
    ids = [id for cell in _cells(notebook, "code") for id in CHECK.findall(cell.source)]
    return list(dict.fromkeys(ids))


def _fresh_checks(notebook: Any) -> Iterator[Record]:
    for cell, record in _records(notebook):
        if record.question and record.cell == fingerprint(cell.source):
            yield record


def _records(notebook: Any) -> Iterator[tuple[Any, Record]]:
    for cell in _cells(notebook, "code"):
        for output in cell.outputs:
            if MIME in output.get("data", {}):
                yield cell, Record.from_json(output.data[MIME])


def _cells(notebook: Any, kind: str) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == kind]
