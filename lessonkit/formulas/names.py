"""One name, many spellings: beta and β; S0, S_0, S₀ and S(0)."""

import re
from functools import lru_cache

import sympy as sp
from sympy.printing.latex import LatexPrinter

from lessonkit import course

_LETTERS = (
    "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν"
    " xi ξ pi π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Delta Δ Lambda Λ"
)
GREEK = dict(re.findall(r"(\w+) (\w)", _LETTERS))
_SPELT_OUT = str.maketrans(
    {letter: name for name, letter in GREEK.items()}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
    | {"∞": "inf", "′": "'", "’": "'", "µ": "mu"}
)


def spelt_out(name: str) -> str:
    """The name in plain letters: 'β₁' gives 'beta1'."""
    return name.translate(_SPELT_OUT).replace("\\", "")


@lru_cache(maxsize=1024)  # every check asks about the same few names, many times over
def identity(name: str | sp.Symbol) -> str:
    """What all the spellings of a name have in common: 'S0' for S_0, S₀ and S(0)."""
    text = spelt_out(str(name)).strip().replace("(t)", "")
    if text in course.vocabulary.not_subscripts:
        return text
    text = re.sub(r"\^\{?(\*|ast|star)\}?|\*", "star", text)
    text = re.sub(r"[_{}() ]", "", text).replace("infty", "inf").replace("prime", "'")
    return "dt" if text.lower() == "deltat" else text


def pretty(name: str) -> str:
    """The name as the worksheets print it: 'beta' gives 'β', 'S0' gives 'S(0)'."""
    in_greek = re.sub("[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), name)
    return course.vocabulary.printed.get(identity(name), in_greek)


def as_label(name: str) -> str:
    """The name of an entry in a row, as words: 'R_with' gives 'R with'."""
    return pretty(name).replace("_", " ")


@lru_cache(maxsize=1024)  # grading typesets the same few names thousands of times
def name_tex(name: str) -> str:
    """The name in LaTeX."""
    if special := course.vocabulary.latex.get(identity(name)):
        return special
    if "(" in pretty(name):
        return pretty(name).replace("_", "").replace("ln ", r"\ln ")
    stem = name.rstrip("_'")  # lambda_ is Python's way to write lambda
    primes = name[len(stem) :].strip("_")
    parts = re.fullmatch(r"([A-Za-z]+)\d*(_[A-Za-z0-9]+)?", stem)
    if parts and (len(parts[1]) == 1 or parts[1] in GREEK):
        return "{" + sp.latex(sp.Symbol(stem)) + primes + "}"
    return r"\mathrm{" + re.sub(r"\W|_", r"\\,", name) + "}"  # a word is set upright


def in_order(name: str) -> str:
    """A sorting key that puts rates before groups, and groups in the course's order: βSI."""
    rate_or_group = "b" if name[0].isupper() else "a"
    place = course.vocabulary.order.find(name[0]) + 1
    return f"{rate_or_group}{place}_{name}"


def _sortable(expr: sp.Basic) -> dict[sp.Symbol, sp.Symbol]:
    """sympy sorts by name, so each symbol is given its sorting key for a name."""
    return {symbol: sp.Symbol(in_order(symbol.name)) for symbol in expr.atoms(sp.Symbol)}


def formula_text(expr: sp.Basic) -> str:
    """Text such as beta*S*I, with the letters of each product in the worksheets' order."""
    return re.sub(r"\b[ab]\d+_", "", str(expr.xreplace(_sortable(expr))))


class _GainsFirst(LatexPrinter):
    """Prints the terms that are added before those that are taken away."""

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        return sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())


def typeset(expr: sp.Basic) -> str:
    """LaTeX with the letters of each product in the worksheets' order."""
    renamed = _sortable(expr)
    names = {new: name_tex(old.name) for old, new in renamed.items()}
    return str(_GainsFirst({"symbol_names": names}).doprint(expr.xreplace(renamed)))
