"""Which entry of a row a student's label names: S2, S(2) and 'susceptible' all name S."""

import re
from collections.abc import Sequence
from functools import lru_cache

from lessonkit.formulas.names import identity, spelt_out
from lessonkit.formulas.notation import primed

_SAME_MEANING = {
    "s": "susceptible susceptibles",
    "i": "infectious infected infective",
    "r": "recovered removed immune",
    "n": "population",
    "trace": "tr",
    "determinant": "det",
    "without": "no",
    "cumulative": "total",
    "first": "1st",
    "second": "2nd",
}


def entry_named(label: str, entries: Sequence[str]) -> tuple[str, int]:
    """The entry that the label names, and how closely (0 if it names none).

    >>> entry_named("dS/dt", ["S'", "I'"])[0], entry_named("I(2)", ["S", "I"])[0]
    ("S'", 'I')
    """
    if label in entries:
        return label, 100
    for entry in entries:
        if identity(primed(label)) == identity(primed(entry)):
            return entry, 100
    said = _words(label)
    shared = {entry: len(said & _words(entry)) for entry in entries}
    most = max(shared.values())
    best = [entry for entry in entries if shared[entry] == most]
    if most == 0 or len(best) > 1:
        return "", 0
    return best[0], most


@lru_cache
def _words(label: str) -> set[str]:
    text = spelt_out(re.sub("([α-ωΔ])", r" \1 ", label))
    text = re.sub(r"\bd(?=[A-Z])|/\s*dt|\bI (?=think|get|got)|\ba (?=[a-z])", "", text)
    text = re.sub(r"\bwith no\b", "without", text)
    words = set()
    for word in re.findall(r"[a-z]+|\d+", text.lower()):
        usual = [name for name, others in _SAME_MEANING.items() if word in others.split()]
        words.add(usual[0] if usual else word)
    return words
