"""What the code in a cell shows, without running it: a set-up, a check, a filled-in blank."""

import ast
import io
import re
import tokenize
import warnings
from dataclasses import dataclass, field
from pathlib import PureWindowsPath

from lessonkit.checking.answers import has_blank
from lessonkit.checking.record import UNNUMBERED, short_names

MAX_CODE = 50_000  # a longer cell is not parsed
SENTENCE = 6  # words

_BLANK = re.compile(r"""(^|[=,(\[:"']|return) *\.\.\. *($|[,)\]"'#:])""", re.MULTILINE)
_WORKSHEET = re.compile(r"""^[^#\n]*Worksheet\(\s*["'](\w+)["']""", re.MULTILINE)
_MAGIC = re.compile(r"^[%!].*", re.MULTILINE)
_LINE_OF_CHECK = re.compile(r"""^\w+\.(?:check|predict|sketch)\(\s*["'](\w+)["']""", re.MULTILINE)
_CALL_OF_OURS = re.compile(r"\.(check|predict|sketch|Worksheet)\(")
_LINE_OF_HELP = re.compile(r"^\w+\.(hint|progress|reveal|numbers)\b.*", re.MULTILINE)
_SOLUTION = re.compile(r"  # solution\b|^ *# begin solution", re.MULTILINE)


@dataclass
class SetUp:
    """A call of `Worksheet`, as it is typed."""

    worksheet: str
    team: list[str] = field(default_factory=list)
    key: str = ""
    edition: int = UNNUMBERED
    key_path: str = ""  # as typed, if it is one text in quotes


def set_ups(code: str) -> list[SetUp]:
    """The worksheets that this code opens."""
    if "Worksheet(" not in code:
        return []
    tree = _parsed(code)
    if tree is None:
        return [SetUp(name) for name in _WORKSHEET.findall(code)]
    found = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and _name_called(node) == "Worksheet":
            arguments = dict(zip(("name", "team", "key", "edition"), node.args, strict=False))
            arguments |= {word.arg: word.value for word in node.keywords if word.arg}
            for name in _texts(arguments.get("name"))[:1]:
                team = _team(arguments.get("team"))
                key = _key_file(arguments.get("key"))
                typed = getattr(arguments.get("edition"), "value", None)
                edition = typed if isinstance(typed, int) and typed > UNNUMBERED else UNNUMBERED
                path = getattr(arguments.get("key"), "value", "")
                found.append(SetUp(name, team, key, edition, path if isinstance(path, str) else ""))
    return found


def _name_called(call: ast.Call) -> str:
    if isinstance(call.func, ast.Attribute):
        return call.func.attr
    return getattr(call.func, "id", "")


def _team(node: ast.expr | None) -> list[str]:
    """The names, if they are written out."""
    names = []
    if isinstance(node, ast.Constant):
        names = str(node.value).split(",") if isinstance(node.value, str) else []
    elif isinstance(node, ast.List | ast.Tuple | ast.Set):
        names = _texts(node)
    return short_names([" ".join(name.split()) for name in names if not has_blank(name)])


def _key_file(node: ast.expr | None) -> str:
    if node is None or (isinstance(node, ast.Constant) and not node.value):
        return ""
    texts = _texts(node)
    # A Windows path may have either kind of slash, so this reads a path from any system.
    return PureWindowsPath(texts[-1]).name if texts else "of an instructor"


def _texts(node: ast.AST | None) -> list[str]:
    """Everything in quotes."""
    if node is None:
        return []
    constants = [part.value for part in ast.walk(node) if isinstance(part, ast.Constant)]
    return [value for value in constants if isinstance(value, str)]


def has_a_blank(code: str) -> bool:
    """Whether a `...` is still there, other than in a comment or a sentence."""
    if not _BLANK.search(code):
        return False
    tree = _parsed(code)
    if tree is None or _holds_a_blank(tree):
        return True
    return any("..." in _lines(text) for text in _texts(tree))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def typed_beside_a_blank(code: str) -> bool:
    """Whether an answer seems to be typed above or below a `...`, and not in its place."""
    tree = _parsed(code)
    if tree is None:
        return True  # the cell was valid Python when it was handed out
    for text in _texts(tree):
        lines = set(_lines(text))
        if "..." in lines and len(lines) > 1:
            return True
    if _has_words_in_a_comment(code):
        return True
    if any(_checks_a_written_value(node) for node in ast.walk(tree)):
        return True
    left_blank: set[str] = set()
    given_a_value: set[str] = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Assign):
            names = _names(*node.targets)
            if _holds_a_blank(node.value):
                left_blank |= names
            else:
                given_a_value |= (names & left_blank) - _names(node.value)
    stray_values = [line for line in tree.body if _is_a_stray_value(line)]
    return bool(given_a_value or stray_values)


def _has_words_in_a_comment(code: str) -> bool:
    """A cell for an answer in words is known by its triple quotes."""
    words = " ".join(_comments(code)).replace("#", " ").split()
    return '"""' in code and "def " not in code and len(words) >= SENTENCE


def without_comments(code: str) -> str:
    """The same code, as Python sees it."""
    for comment in _comments(code):
        code = code.replace(f"{comment}\n", "\n", 1).removesuffix(comment)
    return code


def _comments(code: str) -> list[str]:
    if "#" not in code or _parsed(code) is None:
        return []
    tokens = tokenize.generate_tokens(io.StringIO(_MAGIC.sub("", code)).readline)
    try:
        return [token.string for token in tokens if token.type == tokenize.COMMENT]
    except (SyntaxError, ValueError, tokenize.TokenError):
        return []


def may_be_an_answer(text: str) -> bool:
    """Whether a student's own cell has something in it that no check would see."""
    if _CALL_OF_OURS.search(text):
        return False
    return bool(_LINE_OF_HELP.sub("", text).strip())


def _names(*nodes: ast.AST) -> set[str]:
    parts = [part for node in nodes for part in ast.walk(node)]
    return {part.id for part in parts if isinstance(part, ast.Name)}


def _holds_a_blank(node: ast.AST) -> bool:
    constants = [part.value for part in ast.walk(node) if isinstance(part, ast.Constant)]
    return any(value is ... or (value and has_blank(value)) for value in constants)


def _checks_a_written_value(node: ast.AST) -> bool:
    """As in `ws.check("1a", 99)`, which passes the blank by."""
    if not isinstance(node, ast.Call) or _name_called(node) not in ("check", "predict"):
        return False
    return len(node.args) == 2 and not _names(node.args[1]) and not _holds_a_blank(node)


def _is_a_stray_value(line: ast.stmt) -> bool:
    """A number or some arithmetic on a line of its own."""
    if not isinstance(line, ast.Expr) or _holds_a_blank(line):
        return False
    return isinstance(line.value, ast.Constant | ast.BinOp | ast.UnaryOp | ast.List | ast.Tuple)


def checks_in_prose(text: str) -> list[str]:
    """The questions of an answer cell that has been turned into Markdown or raw text."""
    if "```" in text:  # an example in the worksheet's own prose
        return []
    return _LINE_OF_CHECK.findall(text)


def is_marked_as_solution(code: str) -> bool:
    """Whether it has the comments that `sirkit build` turns into blanks."""
    return bool(_SOLUTION.search(code))


def _parsed(code: str) -> ast.Module | None:
    if len(code) > MAX_CODE:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # such as for "\gamma" with no r
            return ast.parse(_MAGIC.sub("", code))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
