"""Which entry of a row a student's label names: x2, x(2) and 'new x' all name x."""

import re
from collections.abc import Sequence
from functools import lru_cache

from lessonkit import course
from lessonkit.formulas.names import identity, spelt_out
from lessonkit.formulas.notation import primed
from lessonkit.formulas.prose import rewritten, usual_word

_SAME_MEANING = {
    "trace": "tr",
    "determinant": "det",
    "without": "no",
    "cumulative": "total",
    "first": "1st",
    "second": "2nd",
}
_SPELLINGS = {
    r"\bd(?=[A-Z])|/\s*dt|\bI (?=think|get|got)|\ba (?=[a-z])": "",
    r"\bwith no\b": "without",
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
    shared = {entry: len(_words(label) & _words(entry)) for entry in entries}
    most = max(shared.values())
    best = [entry for entry in entries if shared[entry] == most]
    if most == 0 or len(best) > 1:
        return "", 0
    return best[0], most


@lru_cache
def _words(label: str) -> set[str]:
    text = spelt_out(re.sub("([α-ωΔ])", r" \1 ", label))
    text = rewritten(text, _SPELLINGS).lower()
    synonyms = {**course.vocabulary.labels, **_SAME_MEANING}
    return {usual_word(word, synonyms) for word in re.findall(r"[a-z]+|\d+", text)}
