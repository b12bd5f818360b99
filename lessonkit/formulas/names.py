"""One name, many spellings: beta and β; S0, S_0, S₀ and S(0)."""

import re
from functools import lru_cache

import sympy as sp
from sympy.printing.latex import LatexPrinter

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


def identity(name: object) -> str:
    """What all the spellings of a name have in common."""
    return _identity(str(name))


@lru_cache(maxsize=1024)  # every check asks about the same few names, many times over
def _identity(name: str) -> str:
    text = spelt_out(name).strip().replace("(t)", "")
    if text == "R(0)":  # the number recovered at the start, which is not R₀
        return text
    text = re.sub(r"\^\{?(\*|ast|star)\}?|\*", "star", text)
    text = re.sub(r"[_{}() ]", "", text).replace("infty", "inf").replace("prime", "'")
    return "dt" if text.lower() == "deltat" else text


def pretty(name: str) -> str:
    """The name as the worksheets print it: 'beta' gives 'β', 'S0' gives 'S(0)'."""
    special = {"R0": "R₀", "S0": "S(0)", "I0": "I(0)", "Sinf": "S(∞)", "Sstar": "S*", "dt": "Δt"}
    if identity(name) in special:
        return special[identity(name)]
    return re.sub("[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), name)


def as_label(name: str) -> str:
    """The name of an entry in a row, as words: 'R_with' gives 'R with'."""
    return pretty(name).replace("_", " ")


def name_tex(name: str) -> str:
    """The name in LaTeX."""
    special = {"Sinf": r"S(\infty)", "Sstar": "{S^*}", "dt": r"\Delta t"}
    if identity(name) in special:
        return special[identity(name)]
    if "(" in pretty(name):
        return pretty(name).replace("_", "").replace("ln ", r"\ln ")
    stem = name.rstrip("'")
    primes = name[len(stem) :]
    parts = re.fullmatch(r"([A-Za-z]+)\d*(_[A-Za-z0-9]+)?", stem)
    one_letter = parts is not None and (len(parts[1]) == 1 or parts[1] in GREEK)
    if not one_letter:  # a word is set upright
        return r"\mathrm{" + re.sub(r"\W|_", r"\\,", name) + "}"
    return "{" + sp.latex(sp.Symbol(stem)) + primes + "}"


def in_order(name: str) -> str:
    """A sorting key that puts rates before groups, and S before I: βSI."""
    rate_or_group = "b" if name[0].isupper() else "a"
    place = "SEIRN".find(name[0]) + 1
    return f"{rate_or_group}{place}{name}"


class _GainsFirst(LatexPrinter):
    """Prints the terms that are added before those that are taken away."""

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        return sorted(expr.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())


def typeset(expr: sp.Basic) -> str:
    """LaTeX with the letters of each product in the worksheets' order."""
    # sympy sorts by name, so each letter is renamed to its sorting key and printed as itself.
    renamed = {symbol: sp.Symbol(in_order(str(symbol))) for symbol in expr.atoms(sp.Symbol)}
    names = {new: name_tex(old.name) for old, new in renamed.items()}
    return str(_GainsFirst({"symbol_names": names}).doprint(expr.xreplace(renamed)))
