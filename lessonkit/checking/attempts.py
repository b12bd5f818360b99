"""Tell a real attempt from junk, so that only real work is followed through.

Zeros, carried on correctly, give zeros. That shows nothing of the method, and earns nothing.
"""

import math
from typing import Any

import sympy as sp

from lessonkit.checking.kinds.kind import Kind

FACTOR = 10  # a number further than this from the right one is a guess
SHIFTS = (100, 1000, 0.01, 0.001)  # unless only its decimal point is in the wrong place


def is_attempt(kinds: list[Kind], values: list[Any]) -> bool:
    """Whether most of the entries in these answers look like tries at their questions."""
    rights = [kind.targets[0] for kind in kinds]
    if _all_alike(entries(values)) and not _all_alike(entries(rights)):
        return False
    likely = []
    for kind, value in zip(kinds, values, strict=True):
        likely += _likely_entries(kind, value)
    return likely.count(True) > likely.count(False)


def shows_work(value: Any, earlier: list[Any], right: Any, right_earlier: list[Any]) -> bool:
    """Whether an answer is more than zeros, or a copy of the answers that it builds on."""
    if _all_zero(value) and not _all_zero(right):
        return False
    is_a_copy = entries(value) == entries(earlier)
    should_be_a_copy = entries(right) == entries(right_earlier)
    return should_be_a_copy or not is_a_copy


def entries(value: Any) -> list[Any]:
    """The single numbers and formulas in a value, in order."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, bool):  # whether an inequality is strict
        return []
    if not isinstance(value, list | tuple):
        return [value]
    return [entry for part in value for entry in entries(part)]


def _all_zero(value: Any) -> bool:
    return all(entry == 0 for entry in entries(value))


def _all_alike(found: list[Any]) -> bool:
    return len(found) > 1 and all(entry == found[0] for entry in found)


def _likely_entries(kind: Kind, value: Any) -> list[bool]:
    """For each entry of an answer, whether honest work could have led to it."""
    right, slips = kind.targets
    found = entries(value)
    wanted = entries(right)
    if any(kind.same(value, known) for known in (right, *slips.values())):
        return [True] * len(found)
    likely = []
    for place, entry in enumerate(found):
        if entry == 0 and 0 in wanted:
            continue  # a zero may be right by luck, so it counts neither way
        has_a_place = isinstance(entry, float) and len(found) == len(wanted)
        targets = [wanted[place]] if has_a_place else wanted
        likely.append(any(_resembles(entry, target) for target in targets))
    return likely


def _resembles(entry: Any, target: Any) -> bool:
    if not isinstance(target, int | float | sp.Expr):
        return True  # an option, say: any of them is a try
    wanted_names: set[sp.Symbol] = getattr(target, "free_symbols", set())
    names: set[sp.Symbol] = getattr(entry, "free_symbols", set())
    if wanted_names:
        lone_name = isinstance(entry, sp.Symbol) and not isinstance(target, sp.Symbol)
        return not lone_name and len(names & wanted_names) >= len(wanted_names) / 2
    if names or entry == 0:
        return False
    if target == 0:
        return True
    ratio = abs(complex(entry) / complex(target))
    if any(math.isclose(ratio, shift, rel_tol=0.002) for shift in SHIFTS):
        return True
    return 0.98 / FACTOR <= ratio <= 1.02 * FACTOR
