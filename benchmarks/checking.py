"""A check of each formula in the course, beside sympy.simplify(answer - key)."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.core.cache import clear_cache

from lessonkit.checking.key import find_key, key_names
from lessonkit.checking.kinds.kind import Kind
from sirkit.worksheet import Formula


def ms(work: Callable, *arguments: Any) -> float:
    clear_cache()
    began = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - began) * 1000


def time_every_answer(kinds: list[Kind]) -> None:
    times = []
    for kind in kinds:
        for answer in (kind.right, *kind.slips.values()):
            times.append(ms(kind.judge, answer))
    median = statistics.median(times)
    print(f"{len(times)} answers: median {median:.1f} ms, most {max(times):.0f} ms")


def time_beside_simplify(formulas: list[Formula]) -> None:
    ours = []
    theirs = []
    for formula in formulas:
        key, slips = formula.targets
        extra = 1 / sp.Symbol(formula.allowed[0])
        rearranged = sp.together(key + extra) - extra
        for answer in (rearranged, *slips.values()):
            ours.append(ms(formula.judge, str(answer)))
            theirs.append(ms(sp.simplify, answer - key))
    check = statistics.median(ours)
    simplify = statistics.median(theirs)
    print(
        f"{len(ours)} formulas: median {check:.1f} ms; simplify {simplify:.1f} ms;"
        f" ratio {simplify / check:.1f}"
    )


def main() -> None:
    kinds = []
    for name in key_names():
        kinds += [question.kind for question in find_key(name).in_edition(3).version().values()]
    # Let each load what it needs before the clock starts.
    Formula("x").judge("x + 1")
    sp.simplify("x + 1/x")
    time_every_answer(kinds)
    time_beside_simplify([kind for kind in kinds if isinstance(kind, Formula)])


if __name__ == "__main__":
    main()
