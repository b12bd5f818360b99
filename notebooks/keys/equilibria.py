"""Worksheet 03: Equilibria and the phase plane."""

from dataclasses import replace
from functools import cache
from typing import Any

import sympy as sp

from lessonkit.checking.answers import Plain
from lessonkit.checking.kinds.kind import Form
from lessonkit.formulas.tokens import Unreadable
from sirkit.maths.run import Run
from sirkit.models import sir
from sirkit.worksheet import (
    Choice,
    Eigenvalues,
    Equilibria,
    Formula,
    Inequality,
    Key,
    Number,
    Question,
    Row,
    Words,
)

N = 3
TOWN_1, TOWN_2, TOWN_3 = (0.1, 0.5, 0.5), (0.5, 0.3, 0.8), (0.5, 0.4, 0.8)  # I(0), β, γ

# A plain S may stand for S*, as it does in sympy's Jacobian, but not while linearising.
RATES: dict[str, Any] = {"names": "S_star beta gamma", "where": {"S": "S_star"}}
NUDGES: dict[str, Any] = RATES | {"names": "S_star u v beta gamma"}
LINEAR: dict[str, Any] = NUDGES | {"in_terms_of": NUDGES["names"]}
GROWTH = "beta*S_star - gamma"
STILL_UV = "That is exact, but not yet linear. Multiply out, and drop the term with uv in it."
SMALL_NUDGES = (
    "At rest this town has λ = +0.1 per day, so it is unstable. But λ speaks only of small nudges."
    " Taking 500 people out of S had carried the town across its threshold before the clock started."
)
DROPPED_TOO_MUCH = "You dropped too much. S* is not small, so only the product uv may go."
SWAPPED = "The towns are the wrong way round."
LONGEST_ECHO = 200  # characters of LaTeX

# The Jacobian's entries, and its eigenvalues at a state that need not be an equilibrium.
JACOBIAN = {
    "top left": "-beta*I",
    "top right": "-beta*S",
    "bottom left": "beta*I",
    "bottom right": "beta*S - gamma",
}
TOP_LEFT, TOP_RIGHT, BOTTOM_LEFT, BOTTOM_RIGHT = JACOBIAN.values()
TRACE = f"({TOP_LEFT} + {BOTTOM_RIGHT})"
ROOT = f"sqrt({TRACE}^2 - 4*beta*gamma*I)"
ANYWHERE = [f"({TRACE} - {ROOT})/2", f"({TRACE} + {ROOT})/2"]


def equilibria_with(S_slope: sp.Expr) -> list[dict[sp.Symbol, sp.Expr]]:
    S, I, beta, gamma = sp.symbols("S I beta gamma")
    return sp.solve([S_slope, beta * S * I - gamma * I], [S, I], dict=True)


def matrix_of(u_slope: sp.Expr, v_slope: sp.Expr) -> list[sp.Expr]:
    u, v = sp.symbols("u v")
    return [u_slope.diff(u), u_slope.diff(v), v_slope.diff(u), v_slope.diff(v)]


def matrix_with(v_slope: sp.Expr) -> list[sp.Expr]:
    """The matrix, when u′ is the worksheet's."""
    beta, S_star, v = sp.symbols("beta S_star v")
    return matrix_of(-beta * S_star * v, v_slope)


def trace_and_determinant(matrix: list[sp.Expr]) -> list[sp.Expr]:
    a, b, c, d = matrix
    return [a + d, a * d - b * c]


def eigenvalues(pair: list[sp.Expr]) -> list[sp.Expr]:
    trace, determinant = pair
    x = sp.Dummy()
    return sp.roots(x**2 - trace * x + determinant, x, multiple=True)


def eigenvalues_at_rest(jacobian: list[sp.Expr]) -> list[sp.Expr]:
    return eigenvalues(trace_and_determinant([entry.subs({"I": 0}) for entry in jacobian]))


@cache
def town(I0: float, beta: float, gamma: float) -> Run:
    return sir.solve({"S": N - I0, "I": I0, "R": 0}, {"beta": beta, "gamma": gamma}, until=200)


def ends(group: str = "S", I0: float | None = None, gamma: float | None = None) -> list[float]:
    """Where towns 2 and 3 settle, perhaps with a slider in the wrong place."""
    values = []
    for own_I0, beta, own_gamma in (TOWN_2, TOWN_3):
        run = town(I0 or own_I0, beta, gamma or own_gamma)
        values.append(run.final[group])
    return values


class TownEnds(Row):
    """Where towns 2 and 3 settle. A slip may be made for one town and not for the other."""

    def advise(self, value: list[float]) -> str:
        right, slips = self.targets
        wrong = self.wrong_entries(value, right)
        for advice, slip in slips.items():
            if advice != SWAPPED and wrong.keys().isdisjoint(self.wrong_entries(value, slip)):
                return self.name_slip(advice, value)
        return super().advise(value)


class Solved(Equilibria):
    """What `sp.solve` returned, which may be for other letters than the groups."""

    def state(self, given: dict[str, Any]) -> dict[sp.Symbol, sp.Expr]:
        if given.keys() & {"x", "y"}:
            raise Unreadable("Those are the example's letters. Use our two slopes, and our groups.")
        if given.keys() & {"beta", "gamma"}:
            raise Unreadable(
                "That solves for a rate, but the rates are fixed. The second list holds the letters"
                " to solve for: the two groups."
            )
        return super().state(given)


class EigenvaluesAtRest(Eigenvalues):
    """What `.eigenvals()` returned. Unless I is 0, it would fill more than a line."""

    def read(self, given: Plain) -> Form:
        form = super().read(given)
        if len(form.tex) > LONGEST_ECHO and r"\sqrt" in form.tex:
            return form._replace(tex=r"\text{long formulas with square roots}")
        return form

    def advise(self, value: list[sp.Expr]) -> str:
        beta, gamma, S_star = sp.symbols("beta gamma S_star")
        ill = sp.expand((beta * S_star - gamma - sum(value)) / beta)  # the trace is βS − γ − βI
        if len(value) == 2 and ill.is_Rational and ill > 0:
            return f"Those seem to be for I = {float(ill):g}. How many are ill in the quiet town, before any nudge?"
        return super().advise(value)


FIRST = town(*TOWN_1)

NO_IMMUNITY = Solved(
    ["I = 0 or S = gamma/beta"],
    names="beta gamma N",
    groups="S I",
    total="",
    slips={
        "There are more. Does your new S′ gain those who recover, and is it the one that you gave to `sp.solve`?": "I = 0",
        "There are more. Keep every solution that `sp.solve` returns.": "S = gamma/beta",
        "Those are right for a town of one size, N. Leave N out, and solve with just the two slopes.": "(N, 0) or (gamma/beta, N - gamma/beta)",
    },
)
MATRIX = Row(
    {"a": "0", "b": "-beta*S_star", "c": "0", "d": GROWTH},
    **RATES,
    slips={
        "Rows and columns are swapped. Both a and b come from u′.": (
            "0",
            "0",
            "-beta*S_star",
            GROWTH,
        ),
        "The columns are swapped. It is a and c that multiply u.": (
            "-beta*S_star",
            "0",
            GROWTH,
            "0",
        ),
        "A minus sign belongs to the constant that follows it.": (
            "0",
            "beta*S_star",
            "0",
            GROWTH,
        ),
        "Both terms of v′ have v in them, and neither has u.": (
            "0",
            "-beta*S_star",
            "beta*S_star",
            "-gamma",
        ),
        "Two terms of v′ have v in them. Collect both.": (
            "0",
            "-beta*S_star",
            "0",
            "beta*S_star",
        ),
    },
    otherwise="Match the linearised u′ with au + bv, and your v′ with cu + dv.",
)
EIGENVALUES = Eigenvalues(
    ["0", GROWTH],
    slips={
        "Check a sign: the quadratic has minus the trace in it.": ["0", f"-({GROWTH})"],
        "Those are b and d. Solve the quadratic for λ.": ["-beta*S_star", GROWTH],
        "Those add up to the trace, but their product must be the determinant.": (
            "beta*S_star",
            "-gamma",
        ),
        "Those belong to the example. Use your own trace and determinant.": ["3", "-2"],
        "Dividing by λ loses a solution. Factorise instead.": [GROWTH, GROWTH],
    },
    **RATES,
)

# In the order of the worksheet. THIRD_EDITION, at the end, has their numbers there.
QUESTIONS = [
    Question(
        "1",
        "All the equilibria",
        Equilibria(
            ["I = 0"],
            names="beta gamma",
            slips={
                "That makes I′ zero. Is S′ zero there too, whatever I is?": "S = gamma/beta",
                "Those make I′ zero. Test each of them in S′ as well.": "I = 0 or S = gamma/beta",
                "That makes S′ zero. Is I′ zero there too, whatever I is?": "S = 0",
                "Those make S′ zero. Test each of them in I′ as well.": "I = 0 or S = 0",
                "That is one of them. A product is zero as soon as one factor is: must both be?": "(0, 0)",
                "That is one of them. Would anything move if S had some other value?": "(gamma/beta, 0)",
                "Those are two of them. Would anything move if S had some other value?": "(0, 0) or (gamma/beta, 0)",
                "That is the town before any illness. What if some people are already immune?": "(N, 0)",
            },
        ),
        points=2,
        hints=[
            "List the ways to make each slope zero. Both must be zero at once.",
            "I′ = (βS − γ)I gives two possibilities. Put each into S′ = −βSI, and see what else it needs.",
        ],
        remark="S can be anything from 0 to N, so there is a whole line of equilibria.",
    ),
    Question(
        "2",
        "Which way the point moves",
        Choice(
            "D",
            {
                "A": "Moving right means that S grows. What is the sign of S′?",
                "B": "Work out both terms of I′ at this point. Which is larger?",
                "C": "S goes across and I goes up. Work out the sign of each slope.",
            },
            options={
                "A": "right and up",
                "B": "left and down",
                "C": "right and down",
                "D": "left and up",
            },
        ),
        hints=[
            "Put S = 2 and I = 0.5 into both equations. Only the signs matter.",
            "S′ = −0.5 × 2 × 0.5. A negative S′ is a move to the left. Now find I′.",
        ],
        remark="S′ = −0.5 and I′ = 0.25. Every point of the plane has an arrow like this.",
    ),
    Question(
        "6b",
        "Predict: in which outbreak I rises",
        Choice(
            "C",
            {
                "A": "Town 2 starts to the left of its threshold. Recoveries outnumber infections there, so its I only falls.",
                "B": "It is the other way round. The larger β moves the threshold to the left, past the starting point, so I rises only in town 3.",
                "D": "Town 3 starts to the right of its threshold. Infections outnumber recoveries there, so its I rises a little before it falls.",
            },
            options={
                "A": "in both",
                "B": r"only with $\beta = 0.3$",
                "C": r"only with $\beta = 0.4$",
                "D": "in neither",
            },
        ),
        hints=[
            "Any honest guess earns the point. Type its letter between the quotes.",
            "To reason it out, compare the infections with the recoveries on day 0.",
        ],
        remark="Town 3 starts to the right of its threshold, so its I rises. Town 2 starts to the left, so its I only falls.",
        prediction=True,
    ),
    Question(
        "town_1",
        "Where town 1 settles",
        Row(
            {"S": FIRST.final["S"], "I": 0},
            within=0.1,
            unit="thousand people",
            slips={
                "That is the top of the path, where S is still falling.": [
                    TOWN_1[2] / TOWN_1[1],
                    FIRST.peak("I")[1],
                ],
                "That is where S starts, or R ends. Follow the solid blue curve to its end.": [
                    FIRST.final["R"],
                    0,
                ],
                "S does not fall all the way to zero. Look closely at the diamond.": [0, 0],
            },
            otherwise="With the sliders as they began, the town settles at the diamond: S is across and I is up, in thousands.",
        ),
        hints=[
            "The diamond in the phase portrait marks the equilibrium.",
            "Read S across and I up. If you have moved a slider, press Reset first.",
        ],
        remark="The town does not go back to how it was. It lands far along the line of equilibria.",
        since=3,
    ),
    Question(
        "towns_2_and_3",
        "The population, and where towns 2 and 3 settle",
        TownEnds(
            dict(zip(["N", "town 2", "town 3"], [N, *ends()], strict=True)),
            within=0.1,
            unit="thousand people",
            slips={
                "That is S(0). The first cases belong to the town too.": [N - TOWN_2[0], *ends()],
                SWAPPED: [N, *ends()[::-1]],
                "That is where R ends. S is the solid blue curve.": [N, *ends("R")],
                "Set I(0) too: it seems to be still at 0.1.": [N, *ends(I0=TOWN_1[0])],
                "Set γ too: it seems to be still at 0.5.": [N, *ends(gamma=TOWN_1[2])],
                "That is the dotted line. Where does the path end?": [
                    N,
                    *(gamma / beta for _, beta, gamma in (TOWN_2, TOWN_3)),
                ],
            },
            otherwise="N is S + I + R. With the sliders at a town's values, its final S is on the axis under the diamond.",
        ),
        points=2,
        hints=[
            "N = S + I + R on any day. Choose a day when the three heights are easy to add.",
            "For town 2, set β to 0.3, γ to 0.8 and I(0) to 0.5, and read S at the diamond. For town 3, change only β.",
        ],
        remark="Both paths end to the left of their dotted lines, where no outbreak can start.",
        since=3,
    ),
    Question(
        "1b",
        "The equilibria, with sympy",
        Solved(
            ["I = 0"],
            names="beta gamma",
            slips={
                "Those make I′ zero. Give `sp.solve` both slopes, in one list.": "I = 0 or S = gamma/beta",
                "Those make S′ zero. Give `sp.solve` both slopes, in one list.": "I = 0 or S = 0",
                "That is only one of them. Have `sp.solve` find them all.": "(0, 0)",
            },
        ),
        hints=[
            "Copy the last line of the example in place of the dots, with no quotes. Then change its four names.",
            "The first list holds our two slopes. The second holds the letters to solve for: the two groups, and not the rates.",
        ],
        remark="With `dict=True`, sympy leaves out a letter that can have any value. Here that is S.",
        since=2,
    ),
    Question(
        "no_immunity_slope",
        "The slope of S with no immunity",
        Formula(
            "-beta*S*I + gamma*I",
            slope_of="S",
            names="beta gamma S I R",
            slips={
                "With no immunity, nobody is in R. Which group do those who recover come from?": "-beta*S*I + gamma*R",
                "Check both signs. Do the infected leave S, or join it?": "beta*S*I - gamma*I",
                "That is the old slope. Who now comes back into S?": "-beta*S*I",
                "Those who recover join S. Which sign does their term need?": "-beta*S*I - gamma*I",
                "Those who recover come from I. How many are there each day?": "-beta*S*I + gamma*S",
                "S gains those who recover, but it still loses those who are infected.": "gamma*I",
            },
        ),
        hints=[
            "S still loses those who are infected, and now it also gains those who recover.",
            "Add one term to the old slope. I′ shows how many people recover each day.",
        ],
        remark="Whoever leaves one group now joins the other, so S′ = −I′.",
        since=3,
    ),
    Question(
        "no_immunity",
        "The equilibria with no immunity, with sympy",
        replace(NO_IMMUNITY, names="beta gamma N R"),  # a slip in the slope may bring in R
        hints=[
            "Copy the call of `sp.solve` that you made for our model.",
            "Put `new_S_slope` in place of `S_slope`.",
        ],
        remark="At S = γ/β infections just balance recoveries, so without immunity a disease can stay for good.",
        uses=["no_immunity_slope"],
        redo=equilibria_with,
        since=3,
    ),
    Question(
        "3b",
        "The linearised equation for v",
        Formula(
            f"({GROWTH})*v",
            slope_of="v I",
            slips={
                STILL_UV: "beta*(S_star + u)*v - gamma*v",
                "Keep the recoveries: γv has only one small factor.": "beta*S_star*v",
                DROPPED_TOO_MUCH: "-gamma*v",
                "That is the slope for each case. How many cases are there?": GROWTH,
                "Check a sign: people who recover leave I.": "(beta*S_star + gamma)*v",
            },
            **LINEAR,
        ),
        hints=[
            "In I′ = βSI − γI, write S* + u for S and v for I.",
            "v′ = β(S* + u)v − γv. Multiply out: just one of the three terms has uv in it.",
        ],
        remark="Each term now has exactly one small factor. That is what linear means.",
    ),
    Question(
        "growth_rate",
        "The growth rate of the cases",
        Formula(
            GROWTH,
            slips={
                "That is v′ itself. λ is only what multiplies v.": f"({GROWTH})*v",
                "Two terms of v′ have v in them. Collect both.": "beta*S_star",
                "Check the sign: infections make the cases grow.": f"-({GROWTH})",
                "That is how many people one case infects in all. λ is a rate per day.": "beta*S_star/gamma",
            },
            **LINEAR,
        ),
        hints=[
            "Write your v′ as something times v.",
            "Take out the common factor v. What is left is λ.",
        ],
        remark="It is positive when βS* > γ. So the unstable equilibria are those to the right of the explorer's dotted threshold, S = γ/β.",
        uses=["3b"],
        redo=lambda v_slope: v_slope.diff(sp.Symbol("v")),
        since=3,
    ),
    Question(
        "one_case",
        "Predict: what one case does in town 2",
        Choice(
            "B",
            {
                "A": f"I rose, to about 20 people. {SMALL_NUDGES}",
                "C": f"I rose, but only to about 20 people: by then S had fallen to the threshold. {SMALL_NUDGES}",
                "D": f"I rose, to about 20 people: even slow growth adds up. {SMALL_NUDGES}",
            },
            options={
                "A": "die away at once",
                "B": "rise for weeks, to a small peak",
                "C": "rise until most of the town is ill",
                "D": "stay at about one person",
            },
        ),
        hints=[
            "Any honest guess earns the point. Type its letter between the quotes.",
            "To reason it out, put this town's numbers into your growth rate.",
        ],
        remark=SMALL_NUDGES,
        prediction=True,
        since=3,
    ),
    Question(
        "matrix",
        "The matrix",
        MATRIX,
        hints=[
            "What multiplies u in the linearised u′? What multiplies v? Then do the same for your v′.",
            "A letter that does not appear is multiplied by 0, as v is in the example's second equation.",
        ],
        remark="Neither slope depends on u, so the first column is all zeros.",
        uses=["3b"],
        redo=matrix_with,
        since=3,
    ),
    Question(
        "eigenvalues",
        "Its eigenvalues",
        EIGENVALUES,
        points=2,
        hints=[
            "The trace is a + d, and the determinant is ad − bc. Put in the determinant first: what is left of the quadratic?",
            "Look for a common factor, take it out, and set each factor to zero.",
        ],
        remark="One is the growth rate that you found from v′ alone. The other is new: which nudge neither grows nor shrinks?",
        uses=["matrix"],
        redo=lambda matrix: eigenvalues(trace_and_determinant(matrix)),
        since=3,
    ),
    Question(
        "town_4",
        "What a nudge does when the eigenvalues cannot decide",
        Words(
            "It stays near but does not come back. It settles on another equilibrium, with\n"
            "S about 2.67 after a nudge of 0.1: the smaller the nudge, the nearer.\n"
            "The eigenvalue βS* − γ = −0.2 makes the cases die away. The eigenvalue 0\n"
            "belongs to a nudge along the line I = 0, which neither grows nor shrinks:\n"
            "every point there is an equilibrium, and nothing refills S."
        ),
        points=2,
        hints=[
            "Watch how far the diamond is from (3, 0) as you make I(0) smaller.",
            "Work out both eigenvalues with S* = 3. What happens to a nudge in u alone, with v = 0?",
        ],
        since=3,
    ),
    Question(
        "5c",
        "The Jacobian, with sympy",
        Row(
            JACOBIAN,
            names="S I beta gamma",
            slips={
                "That is its value at an equilibrium. Put in no values yet.": [
                    "0",
                    TOP_RIGHT,
                    "0",
                    BOTTOM_RIGHT,
                ],
                "The rows are swapped. Put `S_slope` first.": [
                    BOTTOM_LEFT,
                    BOTTOM_RIGHT,
                    TOP_LEFT,
                    TOP_RIGHT,
                ],
                "The columns are swapped. Put `S` first in the list of letters.": [
                    TOP_RIGHT,
                    TOP_LEFT,
                    BOTTOM_RIGHT,
                    BOTTOM_LEFT,
                ],
                "Put S first, both in the slopes and in the letters.": [
                    BOTTOM_RIGHT,
                    BOTTOM_LEFT,
                    TOP_RIGHT,
                    TOP_LEFT,
                ],
                "Rows and columns are swapped. Each row comes from one slope.": [
                    TOP_LEFT,
                    BOTTOM_LEFT,
                    TOP_RIGHT,
                    BOTTOM_RIGHT,
                ],
                "That is the model with no immunity. Use `S_slope`.": [
                    TOP_LEFT,
                    f"{TOP_RIGHT} + gamma",
                    BOTTOM_LEFT,
                    BOTTOM_RIGHT,
                ],
                "Did you keep the example's slopes or letters? Use ours.": ["0", "0", "0", "0"],
            },
        ),
        hints=[
            "Follow the example's two lines. The first stacks our two slopes, in one list, with `sp.Matrix`.",
            "The second begins `J = slopes.jacobian(`. It needs the list of our two letters, in square brackets.",
        ],
        remark="This holds at any state, and not only at an equilibrium.",
        since=2,
    ),
    Question(
        "5d",
        "The eigenvalues, with sympy",
        EigenvaluesAtRest(
            ["0", GROWTH],
            names="S_star I beta gamma",
            where=RATES["where"],
            slips={
                "Those still have I in them. Put in its value with `.subs` first, and ask for the eigenvalues of the result.": ANYWHERE,
                "Those belong to the example. Start from your own `J`.": ["3", "-2"],
                "Those are for a town with nobody susceptible. Put in a value for `I` only.": [
                    "0",
                    "-gamma",
                ],
            },
            otherwise="They come from our model's Jacobian, with the quiet town's I put in and every other letter left as it is.",
        ),
        hints=[
            "How many people are ill in the quiet town? Use `J.subs` as the example does, with `I` in place of `y`.",
            "Then ask `matrix` for its eigenvalues. `.eigenvals()` needs its empty brackets.",
        ],
        remark="The same few lines work for a model that is too large to do by hand.",
        uses=["5c"],
        redo=eigenvalues_at_rest,
        since=2,
    ),
]

# Only notebooks of the first two editions ask these.
EARLIER = [
    Question(
        "1c",
        "The equilibria with no immunity, with sympy",
        NO_IMMUNITY,
        points=2,
        hints=[
            "S still loses those who are infected, and now it also gains those who recover. Add one term to the old slope.",
            "The second line is your call from question 1b, with `new_S_slope` in place of `S_slope`.",
        ],
        remark="At S = γ/β infections just balance recoveries, so without immunity a disease can stay for good. Reversing both signs of S′ gives the same equilibria, so look at yours: it should lose the infected, and gain those who recover.",
        since=2,
    ),
    Question(
        "7a",
        "The population, and where town 1 settles",
        Row(
            {"N": N, "S": FIRST.final["S"], "I": 0},
            within=0.05,
            unit="thousand people",
            slips={
                "That is S(0). The first cases belong to the town too.": [
                    N - TOWN_1[0],
                    FIRST.final["S"],
                    0,
                ],
                "That is the top of the path, where S is still falling.": (
                    N,
                    TOWN_1[2] / TOWN_1[1],
                    FIRST.peak("I")[1],
                ),
                "That is where S starts, or R ends. Follow the solid blue curve to its end.": [
                    N,
                    FIRST.final["R"],
                    0,
                ],
                "S does not fall all the way to zero. Look closely at the diamond.": [N, 0, 0],
            },
            otherwise="Read each height against the axis, in thousands.",
        ),
        hints=[
            "N = S + I + R on any day. Choose a day when the three heights are easy to add.",
            "The diamond in the phase portrait marks the equilibrium. Read S across and I up.",
        ],
        remark="The town does not go back to how it was. It lands far along the line of equilibria.",
    ),
    Question(
        "7b",
        "Where towns 2 and 3 settle",
        TownEnds(
            dict(zip(["town 2", "town 3"], ends(), strict=True)),
            within=0.1,
            unit="thousand people",
            slips={
                SWAPPED: ends()[::-1],
                "That is where R ends. S is the solid blue curve.": ends("R"),
                "Set I(0) too: it seems to be still at 0.1.": ends(I0=TOWN_1[0]),
                "Set γ too: it seems to be still at 0.5.": ends(gamma=TOWN_1[2]),
                "That is the dotted line. Where does the path end?": [
                    gamma / beta for _, beta, gamma in (TOWN_2, TOWN_3)
                ],
            },
            otherwise="With the sliders at a town's values, its final S is on the axis under the diamond.",
        ),
        points=2,
        hints=[
            "Set all three sliders, then find the diamond at the end of the purple path.",
            "For town 2, set β to 0.3, γ to 0.8 and I(0) to 0.5. For town 3, change only β.",
        ],
        remark="Both paths end to the left of their dotted lines, where no outbreak can start.",
    ),
    Question(
        "3a",
        "The linearised equation for u",
        Formula(
            "-beta*S_star*v",
            slope_of="u S",
            slips={
                STILL_UV: "-beta*(S_star + u)*v",
                "You kept the tiny term and dropped the larger one.": "-beta*u*v",
                DROPPED_TOO_MUCH: "0",
                "Check the sign: people who are infected leave S.": "beta*S_star*v",
                "It is I that becomes v. Which letter multiplies S*?": "-beta*S_star*u",
            },
            **LINEAR,
        ),
        hints=[
            "In S′ = −βSI, write S* + u for S and v for I.",
            "u′ = −β(S* + u)v. Multiply out the bracket, and drop the term with uv in it.",
        ],
        remark="It has the constant S* in place of the changing S, so only v varies.",
    ),
    Question(
        "4",
        "The matrix",
        MATRIX,
        hints=[
            "What multiplies u in your u′? What multiplies v?",
            "A letter that does not appear is multiplied by 0, as v is in the example's second equation.",
        ],
        uses=["3a", "3b"],
        redo=matrix_of,
    ),
    Question(
        "5a",
        "Its trace and determinant",
        Row(
            {"trace": GROWTH, "determinant": "0"},
            working={"a": "0", "b": "-beta*S_star", "c": "0", "d": GROWTH},
            **RATES,
            slips={
                "They are the wrong way round. The trace is the sum.": ["0", GROWTH],
                "The trace adds only a and d. Add them on paper, since Python's `+` only joins texts in quotes.": [
                    "-gamma",
                    "0",
                ],
                "The minus sign in the quadratic is not part of the trace.": [f"-({GROWTH})", "0"],
                "Multiply a by d and b by c, not b by d.": [GROWTH, f"-beta*S_star*({GROWTH})"],
            },
            otherwise="Write out a + d and ad − bc with your entries from question 4, then simplify.",
        ),
        hints=[
            "On paper, put the entries of your matrix into a + d and ad − bc. Type the results in quotes.",
            "The trace adds the top left and the bottom right. The determinant multiplies those two, and takes away the product of the other two.",
        ],
        uses=["4"],
        redo=trace_and_determinant,
    ),
    Question(
        "5b",
        "Its eigenvalues",
        EIGENVALUES,
        points=2,
        hints=[
            "Put in the determinant first. What is left of the quadratic?",
            "Look for a common factor, take it out, and set each factor to zero.",
        ],
        remark="The equation for v′ agrees: cases grow or shrink at the rate βS* − γ.",
        uses=["5a"],
        redo=eigenvalues,
    ),
    Question(
        "6a",
        "When the equilibrium is unstable",
        Inequality(
            "beta*S_star > gamma",
            slips={
                "That is when the eigenvalue is negative.": "beta*S_star < gamma",
                "Check your rearranging: the fraction is upside down.": "S_star > beta/gamma",
                "When the sides are equal the eigenvalue is zero, not positive.": "beta*S_star >= gamma",
            },
            **RATES,
        ),
        hints=[
            "One of your eigenvalues can never be positive. Look at the other.",
            "Write that eigenvalue, then `> 0`, all in one pair of quotes. You need not rearrange it.",
        ],
        remark="So the unstable equilibria are those to the right of the explorer's dotted threshold, S = γ/β.",
        uses=["5b"],
        redo=lambda values: f"{sum(values)} > 0",
    ),
    Question(
        "8",
        "What a nudge does when the eigenvalues cannot decide",
        Words(
            "It stays near but does not come back. It settles on another equilibrium, with\n"
            "S about 2.67 after the larger nudge and 2.96 after the smaller: the smaller the\n"
            "nudge, the nearer. The eigenvalue βS* − γ = −0.2 makes the cases die away. The\n"
            "eigenvalue 0 belongs to a nudge along the line I = 0, which neither grows nor\n"
            "shrinks: every point there is an equilibrium, and nothing refills S."
        ),
        points=2,
        hints=[
            "Watch how far the diamond is from (3, 0) as you make I(0) smaller.",
            "Work out both eigenvalues with S* = 3. What happens to a nudge in u alone, with v = 0?",
        ],
    ),
]


def team_questions(S_star: int, beta: float, gamma: float, v0: int) -> list[Question]:
    rate = beta * S_star - gamma

    def in_numbers(formula: sp.Expr) -> float:
        return float(formula.subs({"S_star": S_star, "beta": beta, "gamma": gamma, "u": 0}))

    def not_zero(eigenvalues: list[sp.Expr]) -> float:
        (other,) = set(eigenvalues) - {sp.S.Zero}
        return in_numbers(other)

    def caught(eigenvalue: float) -> float:
        return beta * S_star * v0 / -eigenvalue

    def caught_with(eigenvalue: float, u_slope: sp.Expr) -> float:
        return in_numbers(u_slope.diff(sp.Symbol("v"))) * v0 / eigenvalue

    team_rate = Question(
        "team_rate",
        "The growth rate in the team's town",
        Number(
            rate,
            decimals=3,
            unit="per day",
            slips={
                "That counts the infections. What about the recoveries?": beta * S_star,
                "Check the sign: do the cases grow or die away?": -rate,
                "That is v′(0). λ is the rate for each case.": rate * v0,
            },
            otherwise="λ is the formula that you found in class, with your own team's numbers in it.",
        ),
        hints=[
            "You found it as a formula in class. It is the eigenvalue that is not zero.",
            "Work that formula out with no quotes, using `team_beta`, `team_S_star` and `team_gamma`.",
        ],
        remark="It is negative, so the cases die away. But some people catch it first.",
        uses=["growth_rate"],
        redo=in_numbers,
        since=3,
    )
    team_caught = Question(
        "team_caught",
        "How many catch it from the travellers",
        Number(
            caught(rate),
            decimals=1,
            unit="people",
            slips={
                "That includes the travellers. Count only the town's own people.": v0
                + caught(rate),
                "Those catch it from the travellers, and then pass it on. Use λ, not just γ.": caught(
                    -gamma
                ),
                "That is the integral of v. What multiplies v in u′?": v0 / -rate,
                "That is the change in S. How many people have left S?": -caught(rate),
                "That is how many are still in S at the end: they never catch it. By how much has S fallen?": S_star
                - caught(rate),
                "That is for one traveller.": caught(rate) / v0,
                "That is the rate on the first day. Integrate over all time.": caught(-1),
            },
            otherwise="The number who catch it is how far S falls in all. That is −u for large t, where u starts at 0 and has the linearised slope u′.",
        ),
        points=2,
        hints=[
            "u′ is now a constant times exp(λt), and an integral of exp(λt) is exp(λt)/λ.",
            "Choose the constant of integration so that u(0) = 0. As λ is negative, exp(λt) tends to 0. S falls by −u.",
        ],
        remark="The town settles that far along the line I = 0. Halve the nudge and the distance halves.",
        uses=["team_rate"],
        redo=caught,
        since=3,
    )
    earlier = [  # the same two, built on what the first two editions ask in class
        replace(
            team_rate,
            id="9a",
            about="The eigenvalue of the team's town",
            uses=["5b"],
            redo=not_zero,
            since=1,
        ),
        replace(team_caught, id="9b", uses=["9a", "3a"], redo=caught_with, since=1),
    ]
    return [team_rate, team_caught, *earlier]


# The number that each question has in the worksheet, and its id in this key.
THIRD_EDITION = {
    "1": "1",
    "2": "2",
    "3": "6b",
    "4a": "town_1",
    "4b": "towns_2_and_3",
    "5a": "1b",
    "5b": "no_immunity_slope",
    "5c": "no_immunity",
    "6a": "3b",
    "6b": "growth_rate",
    "7": "one_case",
    "8a": "matrix",
    "8b": "eigenvalues",
    "9": "town_4",
    "10a": "5c",
    "10b": "5d",
    "11a": "team_rate",
    "11b": "team_caught",
}

KEY = Key(
    "equilibria",
    "Equilibria and the phase plane",
    sorted(QUESTIONS + EARLIER, key=lambda question: question.id),  # as earlier editions count
    choices={
        "S_star": [3200, 3400, 3600, 3800, 4200],
        "beta": [0.0001, 0.00011, 0.00012],
        "gamma": [0.6, 0.65, 0.7, 0.75],
        "v0": [3, 4, 5, 6],
    },
    team_questions=team_questions,
    editions={3: THIRD_EDITION},
)
