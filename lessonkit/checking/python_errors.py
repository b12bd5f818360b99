"""Put a word of advice under the Python errors that beginners meet most."""

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp

from lessonkit import kernel
from lessonkit.checking import notes
from lessonkit.errors import SirkitError

NAMES = (
    "Put each name in its own plain quotes, with a comma between names and square brackets round"
    ' them all: `team=["First name", "Second name"]`.'
)
RUN_THE_TOP = (
    "The first cells have not run since the notebook was opened or restarted. Run them from the"
    " top, up to the one with your names, and come back."
)
ADVICE = {  # by a pattern in the last line of the error; the first that matches is used
    "ellipsis": "This uses a blank that is still `...`. Fill it in, run its cell, and come back.",
    "NameError: name '(ws|sk)'": RUN_THE_TOP,
    "NameError: name '(log|exp|sqrt)'": "Python does not know that function by that name. Type it"
    " as this page does: `ln(5)` for a natural logarithm, say, or with `np.` or `sp.` in front.",
    "NameError": "Python does not know that name. Check its spelling and capitals, and that a"
    " product has its `*`. If the name comes from a cell above, run that first. If the blank had"
    " quotes round it, keep them.",
    r"for \^": "In arithmetic a power is `**`, as in `2**3`.",
    "'(str|list|tuple|dict|module)' object is not callable": "The name before the bracket is not"
    " a function. Is a comma or a `*` missing, or has the name been given a new value?",
    "object is not callable": "Python reads a bracket straight after a name or a number as a call"
    " of a function. Write out each `*`, as in `2 * (3 + 4)` or `a * (b - c)`.",
    "cannot be interpreted as an integer": "A count, such as a number of steps, must be a whole"
    " number with no decimal point. `round(...)` makes one.",
    "SympifyError|FunctionClass|SingletonRegistry|ImaginaryUnit": "sympy was given text. A formula"
    " for sympy has no quotes, and uses the letters that `sp.symbols` made.",
    "unhashable type: 'list'": "A list is in the wrong place. Compare your square brackets with the"
    " example's: `sp.solve` takes one list of equations, and then one list of letters.",
    "Data type not understood": "A matrix takes one list: `sp.Matrix([a, b])`.",
    "no attribute '(jacobian|eigenvals)'": "Only a matrix can do that. Make one with"
    " `sp.Matrix([a, b])`.",
    "'dict' object has no attribute": "That is a plain dictionary. Was it meant to go inside a"
    " call, as in the example above? To get one entry, put its name in quotes and square brackets.",
    "IndexError": "There is no entry at that place. Python counts from 0, and -1 is the last.",
    "KeyError": "There is no entry of that name. Check its spelling and capitals.",
    "non-iterable function": "A function's name alone does not call it. Add its inputs, in round"
    " brackets.",
    "values to unpack|cannot unpack": "A list has more or fewer values than the names that it is"
    " shared among. Count both; a list of starting values needs one for each group.",
    "object is not iterable": "Python wanted a list here, such as `[0, 50]`, and got one value.",
    r"\w\.\w+\(\) takes 1 positional": "This takes no inputs. Leave its round brackets empty.",
    "positional argument": "The function was given too many or too few inputs, or not in order."
    " Compare your call with the example above or, if you wrote the function, its `def` line.",
    "TypeError: (unsupported|bad operand|can.t multiply|can only concat).*(str|sequence)": "Python"
    " cannot do arithmetic on text or on a list. Use a point for decimals. If this uses an earlier"
    " answer that is in quotes, type that one with no quotes or words, and run its cell again.",
    "IndentationError|TabError": "Check the spaces at the start of the line. Lines under `def`,"
    " `for` or `if` begin with four more; the others line up with their neighbours.",
    "unterminated (triple-quoted )?string": "A quote is missing: quotes come in pairs. Python reads"
    " the mark in `S'` as a quote too, so outside quotes use the name that the page gave it.",
    "invalid character": "Outside quotes, Python takes only the keyboard's own signs. Type"
    " `-`, `*`, `**` and quotes afresh, in place of pasted ones.",
    "SyntaxError": "Look near the mark for a missing comma, bracket or `*`. A number has no unit"
    " after it. If the blank had quotes round it, keep them.",
}
_NAMES_CELL = re.compile(r"Worksheet\(|^team *=", re.MULTILINE)
_NO_COMMA = re.compile(r"""\bteam *= *\[[^\]]*[^\s,\[]["']\s*["'][^\s,\]]""")


def advice_on(error: BaseException | None, code: str = "") -> str:
    """What to try, or "" if the error is not a usual one or explains itself."""
    if error is None or isinstance(error, SirkitError):
        return ""
    advice = advice_for(f"{type(error).__name__}: {error}")
    mistyped = isinstance(error, SyntaxError | NameError | TypeError)
    has_own_advice = advice == RUN_THE_TOP or isinstance(error, IndentationError)
    if mistyped and _NAMES_CELL.search(code) and not has_own_advice:
        return NAMES
    return advice


def advice_for(last_line: str) -> str:
    """The same, from the error's own words."""
    for pattern, advice in ADVICE.items():
        if re.search(pattern, last_line):
            return advice
    return ""


def lost_letter(letters: Sequence[str], answer: Any) -> str:
    """What to try if a sympy answer was typed with a letter that has since been given a value."""
    if not isinstance(answer, sp.Basic):
        return ""
    typed = re.findall(r"\w+", kernel.cell_code())
    for letter in letters:
        value = kernel.variables().get(letter)
        has_a_value = isinstance(value, sp.Expr | int | float) and not isinstance(value, sp.Symbol)
        if letter in typed and has_a_value:
            return (
                f"A line with `{letter} =` has given `{letter}` a value, so it is no longer a plain"
                " letter. Use another name there, and run the cell with `sp.symbols` again."
            )
    return ""


def lacks_a_comma(code: str) -> bool:
    """Whether two names stand side by side, which Python joins into one with no error."""
    return bool(_NO_COMMA.search(code))


def _after_a_cell(result: Any) -> None:
    if result is None:
        return
    error = result.error_before_exec or result.error_in_exec
    advice = advice_on(error, kernel.cell_code())
    if advice:
        notes.show("hint", "What to try.", advice)


def watch() -> None:
    """From now on, advise on errors in this notebook."""
    kernel.after_each_cell(_after_a_cell)
