"""A check of each formula in the course, beside sympy.simplify(answer - key)."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.core.cache import clear_cache

from sirkit.worksheet import Formula
from sirkit.worksheet.key import find_key, key_names


def ms(work: Callable, *arguments: Any) -> float:
    clear_cache()
    began = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - began) * 1000


def main() -> None:
    kinds = [q.kind for name in key_names() for q in find_key(name).version().values()]
    Formula("x").judge("x + 1"), sp.simplify("x + 1/x")  # load what each needs
    every = [ms(kind.judge, x) for kind in kinds for x in (kind.right, *kind.slips.values())]
    print(
        f"{len(every)} answers: median {statistics.median(every):.1f} ms, most {max(every):.0f} ms"
    )
    ours, theirs = [], []
    for kind in (kind for kind in kinds if isinstance(kind, Formula)):
        key, slips = kind.targets
        for answer in (
            sp.together(key + 1 / sp.Symbol(kind.allowed[0])) - 1 / sp.Symbol(kind.allowed[0]),
            *slips.values(),
        ):
            ours.append(ms(kind.judge, str(answer)))
            theirs.append(ms(sp.simplify, answer - key))
    a, b = statistics.median(ours), statistics.median(theirs)
    print(f"{len(ours)} formulas: median {a:.1f} ms; simplify {b:.1f} ms; ratio {b / a:.1f}")


if __name__ == "__main__":
    main()
