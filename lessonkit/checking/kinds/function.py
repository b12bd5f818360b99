"""A Python function as an answer."""

import contextlib
import copy
import inspect
import io
import math
import re
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from types import CodeType
from typing import Any

from lessonkit.checking.answers import BLANK, MAX_TEXT, OTHER, Plain, is_dict, items, plain
from lessonkit.checking.kinds.kind import Kind
from lessonkit.checking.kinds.number import Number
from lessonkit.checking.verdict import Verdict
from lessonkit.formulas.labels import entry_named
from lessonkit.formulas.tokens import Unreadable
from lessonkit.limit import ProcessorLimit, TooSlow

SECONDS = 2
_OLD_TIMEOUT = "Your function ran over"  # how the error starts in records that lack "timed_out"

Results = list[list[float]]  # what the function returns, at each probe


@dataclass(frozen=True, eq=False)
class Function(Kind):
    """A function, judged by what it returns for each tuple of arguments in `probes`.

    `returns` names its results, so that the verdict can say which is off.

    >>> Function(lambda S, I: S * I, probes=[(2, 3), (5, 7)]).judge(lambda a, b: b * a).status
    'right'
    """

    probes: Sequence[tuple]
    returns: str = ""
    max_length = MAX_TEXT

    def record(self, answer: Any) -> Plain:
        """What the function returns at the probes, or how it failed."""
        if not callable(answer):
            return plain(answer)
        code = getattr(answer, "__code__", None)
        if code and ... in code.co_consts:
            return BLANK
        probes = copy.deepcopy(self.probes)  # a function may change a list that it is given
        try:
            with ProcessorLimit(SECONDS), contextlib.redirect_stdout(io.StringIO()):
                results = [plain(self.in_order(answer(*probe))) for probe in probes]
        except TooSlow:
            stopped = f"Your function ran over {SECONDS} seconds, and seems never to finish."
            return {"error": f"{stopped} Does a loop never end?", "timed_out": True}
        except (Exception, SystemExit) as error:
            return {"error": self.error_message(code, error)}
        return {"values": list(map(_to_ten_digits, results))}

    def in_order(self, result: Any) -> Any:
        """A dict or a Series of results as a list, if its labels say which is which."""
        names = self.returns.split()
        if not names or not (isinstance(result, Mapping) or hasattr(result, "iloc")):
            return result
        by_name = {entry_named(str(label), names)[0]: x for label, x in result.items()}
        if len(result) != len(names) or set(by_name) != set(names):
            return result
        return [by_name[name] for name in names]

    def error_message(self, code: CodeType | None, error: BaseException) -> str:
        """The student's own error, with the line of theirs on which it happened."""
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if code and frame.filename == code.co_filename]
        what = f"{type(error).__name__}: {str(error)[:200]}"
        if not theirs:
            inputs = f"{len(self.probes[0])} input(s)"
            if inspect.isfunction(self.right):  # one of Python's own may have no names for them
                inputs = f"({', '.join(inspect.signature(self.right).parameters)})"
            return f"Your function must take {inputs}. Calling it gave {what}"
        last = theirs[-1]
        line = f", `{last.line}`" if last.line else ""
        return f"Your function stopped at line {last.lineno}{line}, with {what}"

    def read(self, given: Plain) -> tuple[Results, str]:
        if not isinstance(given, dict) or not ("values" in given or "error" in given):
            raise Unreadable("Hand over the function itself: its name, with no brackets or quotes.")
        if "error" in given:
            raise Unreadable(given["error"])
        if [{OTHER: "None"}] in given["values"]:
            raise Unreadable("Your function gives nothing back. End it with a `return` line.")
        number = Number(0)
        try:
            rows = [[number.read(x)[0] for x in items(row, "")] for row in given["values"]]
        except Unreadable:
            advice = "Your function must return numbers: use arithmetic, with no quotes."
            raise Unreadable(advice) from None
        return rows, self.case_tex(rows, 0)

    def case_tex(self, value: Results, case: int) -> str:
        """What the function does with one of the probes."""
        inputs, outputs = _listed_tex(plain(self.probes[case])), _listed_tex(value[case])
        return rf"\text{{a function that turns }} ({inputs}) \text{{ into }} ({outputs})"

    def first_case_off(self, value: Results) -> int:
        """The first probe at which the function is wrong, or 0 if there is none."""
        for case, (row, wanted) in enumerate(zip(value, self.targets[0], strict=False)):
            if not self.same([row], [wanted]):
                return case
        return 0

    def mark(self, given: Plain) -> Verdict:
        """A wrong function is shown at a case that it gets wrong. A slow one is not judged."""
        verdict = super().mark(given)
        if is_dict(given) and verdict.status == "unreadable":
            timed_out = "timed_out" in given or str(given.get("error")).startswith(_OLD_TIMEOUT)
            return replace(verdict, status="unjudged") if timed_out else verdict
        if verdict.status != "wrong" or not verdict.value:
            return verdict
        case = self.first_case_off(verdict.value)
        return replace(verdict, tex=self.case_tex(verdict.value, case))

    def same(self, value: Results, target: Results) -> bool:
        return _shape(value) == _shape(target) and not any(map(_places_off, value, target))

    def advise(self, value: Results) -> str:
        target = self.targets[0]
        names = self.returns.split()
        if _shape(value) != _shape(target):
            wanted = ", ".join(names) or f"{len(target[0])} number(s)"
            return f"It must return {wanted}."
        for decimals in range(7):
            if self.same(value, [[round(x, decimals) for x in row] for row in target]):
                return "Your function rounds its result. Let it return every digit."
        case = self.first_case_off(value)
        wrong = "the result"
        if names:
            places = _places_off(value[case], target[case])
            wrong = " and ".join(names[place] for place in places)
        advice = f"Work out that case on paper, and look again at {wrong}."
        if case > 0 or value[0] == value[-1]:  # another case is right, or all give the same
            advice += " Is every input used? Type their names, not the numbers of one case."
        return advice


def _listed_tex(values: Any) -> str:
    """Plain values with commas between them. Of a text, only letters, digits and a few signs."""
    texs = []
    for x in values:
        if isinstance(x, list):
            texs.append(f"[{_listed_tex(x)}]")
        elif isinstance(x, int | float):
            texs.append(f"{x:.6g}")
        else:
            what = x.get(OTHER, x) if isinstance(x, dict) else x  # such as True
            texs.append(rf"\text{{{re.sub('[^A-Za-z0-9 .,:/+-]', '', str(what))}}}")
    return r",\ ".join(texs)


def _to_ten_digits(result: Any) -> list[Any]:
    """The result as a list. Ten digits are the same on every machine."""
    row = result if isinstance(result, list) else [result]
    return [float(f"{x:.10g}") if isinstance(x, float) else x for x in row]


def _shape(results: Results) -> list[int]:
    return [len(row) for row in results]


def _places_off(row: list[float], wanted: list[float]) -> list[int]:
    """The places at which one result is wrong."""
    return [
        place
        for place, x in enumerate(row)
        if not math.isclose(x, wanted[place], rel_tol=1e-7, abs_tol=1e-12)
    ]
