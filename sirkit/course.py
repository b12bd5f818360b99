"""Hands this course to lessonkit."""

from pathlib import Path

from lessonkit import course

VERSION = "0.3.0"

_PACKAGE = Path(__file__).parent
_IN_THE_WHEEL = _PACKAGE / "notebooks"
_IN_A_CHECKOUT = _PACKAGE.parent / "notebooks"

COURSE = course.Course(
    title="The SIR epidemic model",
    version=VERSION,
    package=_PACKAGE,
    notebooks=_IN_THE_WHEEL if _IN_THE_WHEEL.is_dir() else _IN_A_CHECKOUT,
    explorer_style=_PACKAGE / "views/player.css",
    explorer_script=_PACKAGE / "views/player.js",
    before_printing="from sirkit.views import live; live.ON_PAPER = True",
)

_UNITS = {  # as powers of people and of days
    **dict.fromkeys(["S", "E", "I", "R", "N", "S0", "I0", "Sstar", "Sinf", "u", "v"], (1, 0)),
    **dict.fromkeys(["gamma", "nu", "mu", "sigma", "xi", "n"], (0, -1)),
    **dict.fromkeys(["alpha", "alpha'", "r", "p", "R0"], (0, 0)),
    **dict.fromkeys(["t", "dt"], (0, 1)),
    "beta": (-1, -1),
}


def _is_about_epidemics(names: set[str]) -> bool:
    """Whether a question has β, γ, R₀, S(0) or both S and I, or else only this course's names,
    with a group and S, N or a Greek rate among them.

    So βSI, aSI, N − I and ξR are about epidemics, but IR, rt and rN(1 − N/K) are not.
    """
    if names & {"beta", "gamma", "R0", "S0"} or names >= {"S", "I"}:
        return True
    has_a_group = any(name[0].isupper() for name in names)
    telling = names.intersection(["S", "Sstar", "Sinf", "N", "alpha", "nu", "mu", "sigma", "xi"])
    return names.issubset(_UNITS) and has_a_group and bool(telling)


VOCABULARY = course.Vocabulary(
    applies_to=_is_about_epidemics,
    groups=tuple("SIRN"),
    fractions=("alpha", "alpha'", "r", "p"),
    ceilings={"S": "N"},
    base_units={"people": "person", "days": "day"},
    units=_UNITS,
    other_books={
        "beta N": "Some books divide β by N. Ours is already per person, so do not divide it."
    },
    printed={"R0": "R₀", "S0": "S(0)", "I0": "I(0)", "Sinf": "S(∞)", "Sstar": "S*", "dt": "Δt"},
    latex={"Sinf": r"S(\infty)", "Sstar": "{S^*}", "dt": r"\Delta t"},
    order="SEIRN",
    not_subscripts=["R(0)"],
    people="boys? pupils? students? villagers? cases? susceptibles? patients?",
    inside_sums="boys cases",
    after_formulas="boys encounters contacts cases infections recoveries",
    numbered="town doctor",
    options="disease",
    one="cases?",
    ruled_out="fizzles dies_out",
    synonyms={"ill": "sick"},
    filler="disease diseases peak lockdown",
    labels={
        "s": "susceptible susceptibles",
        "i": "infectious infected infective",
        "r": "recovered removed immune",
        "n": "population",
    },
)
course.use(COURSE, VOCABULARY)
