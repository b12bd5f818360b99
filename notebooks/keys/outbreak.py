"""Worksheet 07: A real outbreak."""

from collections.abc import Callable, Sequence
from functools import cache
from math import log, log10

import numpy as np
import sympy as sp
from scipy.optimize import least_squares

from sirkit.maths.inputs import Array
from sirkit.maths.run import Run
from sirkit.maths.threshold import final_size
from sirkit.models import sir
from sirkit.worksheet import Choice, Formula, Key, Number, Question, Row, Words

# The counts of sk.data.boarding_school(), so that the key loads without pandas.
IN_BED = (3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4)
N = 763
START = {"S": 762, "I": 1, "R": 0}


def best_rates(
    N: int, times: range, data: Sequence[int], counted: Callable[[Run], Array]
) -> tuple[float, float]:
    """β and γ by least squares, for one case among N people on day 0."""

    def residuals(x: Array) -> Array:
        rates = {"beta": x[0] / N, "gamma": x[1]}
        run = sir.solve({"S": N - 1, "I": 1, "R": 0}, rates, times=[0, *times])
        return data - counted(run)

    # The search is for βN, which is of the same size as γ.
    beta_N, gamma = least_squares(residuals, [1.5, 0.6], bounds=(0, 10)).x.tolist()
    return beta_N / N, gamma


def current(run: Run) -> Array:
    return run["I"][1:]


def new(run: Run) -> Array:
    return -np.diff(run["S"])


def three_counts(now: int, today: int, ever: int) -> dict[str, int]:
    return {"current": now, "new": today, "cumulative": ever}


def ratios(k: sp.Expr, growth: float = 1.1) -> list[float]:
    """βS(0)/γ for each doctor, if k is the formula for the early growth rate."""
    known = {"S0": 762, "S": 762, "N": N, "I0": 1}
    beta = sp.Symbol("beta")
    found = []
    for gamma in (0.1, 0.5):
        values = {sp.Symbol(name): x for name, x in (known | {"gamma": gamma}).items()}
        line = sp.sympify(k).subs(values)  # a straight line in β
        beta_needed = (growth - line.subs(beta, 0)) / line.diff(beta)
        found.append(float(beta_needed) * 762 / gamma)
    return found


BETA, GAMMA = best_rates(N, range(1, 15), IN_BED, current)
CAUGHT = final_size(START, {"beta": BETA, "gamma": GAMMA})
DAY_14 = sir.solve(START, {"beta": BETA, "gamma": GAMMA}, times=[14]).final
FELL_ILL = (2, 5, 9, 4)
MISSES = np.subtract([189, 128, 68], [179, 133, 94])
SLOW, FAST = 0.1, 0.5
S_FIRST, I_FIRST, S_LAST = 254, 7, 83
FALL = S_FIRST + I_FIRST - S_LAST
LOG_FALL = log(S_FIRST / S_LAST)


def at_the_end(count: sp.Expr) -> sp.Expr:
    """This formula for the cumulative count, once the fitted outbreak is over."""
    known = {"S": START["S"] - CAUGHT, "I": 0, "R": CAUGHT + 1, "S0": START["S"], "I0": 1, "N": N}
    return count.subs({sp.Symbol(name): x for name, x in known.items()})


QUESTIONS = [
    Question(
        "1a",
        "Current, new and cumulative counts",
        Row(
            three_counts(sum(FELL_ILL[-2:]), FELL_ILL[-1], sum(FELL_ILL)),
            decimals=0,
            unit="people",
            slips={
                "Those who fell ill on day 2 are up again by day 4.": [
                    sum(FELL_ILL[-3:]),
                    FELL_ILL[-1],
                    sum(FELL_ILL),
                ],
                "Those who fell ill on day 3 are still in bed on day 4.": [
                    FELL_ILL[-1],
                    FELL_ILL[-1],
                    sum(FELL_ILL),
                ],
                "You added up each day's number in bed, which counts some boys twice.": [
                    sum(FELL_ILL[-2:]),
                    FELL_ILL[-1],
                    sum(FELL_ILL) + sum(FELL_ILL[:-1]),
                ],
            },
            otherwise="Make a table with a row for each day's new cases, and mark their days in bed.",
        ),
        hints=[
            "For each day's new cases, write down the two days that they spend in bed.",
            "The 2 boys of day 1 are in bed on days 1 and 2. The 5 of day 2, on days 2 and 3.",
        ],
        remark="One outbreak on one day gives three different numbers. Always ask which you have.",
    ),
    Question(
        "1b",
        "The cumulative count in the model",
        Formula(
            "I + R",
            where={"N": "S + I + R", "S0": "S + I + R - I0"},
            names="I0",
            slips={
                "That leaves out those who were already ill on day 0.": "S0 - S",
                "That is the current count. What of those who have recovered?": "I",
                "That leaves out those who are still ill.": "R",
                "That is the rate of new cases, per day. We want a number of people.": "beta*S*I",
                "That is everybody. Who has never been ill?": "N",
                "That holds for this school. Write it with a letter, for any population.": "763 - S",
            },
        ),
        hints=[
            "Where can someone be now, if they have ever been infected?",
            "Go through the three groups. Nobody in S has been infected. What of the other two?",
        ],
        remark="It never falls, so a falling column of numbers cannot be a cumulative count.",
    ),
    Question(
        "2a",
        "A sum of squares by hand",
        Number(
            sum(MISSES**2),
            decimals=0,
            unit="people squared",
            slips={
                "That is the sum of the residuals. Square each one first.": sum(MISSES),
                "That adds up their sizes. Square each one first.": sum(abs(MISSES)),
                "You added and then squared. Square first, then add.": sum(MISSES) ** 2,
                "A square is never negative. In Python write `(-3)**2`, with brackets.": sum(
                    MISSES * abs(MISSES)
                ),
                "In Python `^` is not a power. Use `**`.": 10 ^ 2 + 5 ^ 2 + 26 ^ 2,
                "Python does not read `^` as a power. Use `**`.": (
                    (189 - 179) ^ 2 + (128 - 133) ^ 2 + (68 - 94) ^ 2
                ),
                "That is the mean of the squares. Give their sum.": np.mean(MISSES**2),
            },
            otherwise="Write down the three residuals and their squares before you add.",
        ),
        hints=[
            "Find the three residuals, square each, and add.",
            "The first term is `(189 - 179)**2`.",
        ],
        remark="Day 11 supplies most of it: squaring makes one large miss count heavily.",
    ),
    Question(
        "2b",
        "The infectious period, by eye",
        Number(
            1 / GAMMA,
            within=0.3,
            unit="days",
            slips={
                "That is γ, which is per day. Turn it into a number of days.": GAMMA,
                "That is for the first setting of γ. Move both sliders.": 1 / 0.3,
                "That is the whole outbreak. How long is one boy infectious?": len(IN_BED),
            },
            otherwise="Is your sum of squares below 6,000? If so, check how you got days from γ.",
        ),
        hints=[
            "If the curve rises too soon, lower β. If it peaks too high, raise γ. An infection lasts 1/γ days.",
            "Set β to 0.0022, and move γ until the sum of squares is smallest. Then find 1/γ.",
        ],
        remark="Now see whether the computer can beat your sum of squares.",
    ),
    Question(
        "3",
        "R₀ in the school",
        Number(
            BETA * N / GAMMA,
            decimals=1,
            unit="people per case",
            slips={
                "That is β/γ. Bring in the size of the school.": BETA / GAMMA,
                "That is how many one boy infects in a day. For how many days?": BETA * N,
                "That multiplies by γ. An infection lasts 1/γ days.": BETA * N * GAMMA,
                "That uses the first guess. Take the best rates.": 0.003 * N / 0.3,
            },
            otherwise="Use the best rates, not those you found by eye, and check which you divide by.",
        ),
        hints=[
            "Use the rates that least squares found, and count every boy in N.",
            "The names `beta` and `gamma` hold those rates. Begin `beta * 763`.",
        ],
        remark="More decimals would claim too much: rates a few per cent away fit nearly as well.",
    ),
    Question(
        "4",
        "The pattern in the residuals",
        Choice(
            "D",
            {
                "A": "Then the bars would point up and down by turns. Do they?",
                "B": "A residual is data − model. If it is negative, which of the two is larger?",
                "C": "Look at days 5 to 10. On which side of zero are most of those bars?",
            },
            options={
                "A": "is too high and too low on alternate days",
                "B": "is too low at the start and at the end",
                "C": "is too high on most days near the peak",
                "D": "is too high at the start and at the end",
            },
        ),
        hints=[
            "A bar shows data − model. When it points down, which of the two is larger?",
            "On day 14 there were 4 boys in bed, and the residual is about −21. What did the model say?",
        ],
        remark="The counts rose later than the fitted curve, and fell away sooner.",
    ),
    Question(
        "5a",
        "How many the fitted model infects",
        Number(
            CAUGHT + 1,
            decimals=0,
            unit="people",
            slips={
                "Remember the boy who was infectious on day 0.": round(CAUGHT),
                "That is how many escape.": START["S"] - CAUGHT,
                "That is S on day 14. Count those who have left S by the end.": DAY_14["S"],
                "That is R on day 14, when the model's outbreak is not yet over.": DAY_14["R"],
                "That is the total by day 14. The model goes on a little longer.": N - DAY_14["S"],
                "That is how many really fell ill. What does the model say?": 512,
                "That adds up the numbers in bed, which counts a boy once a day.": sum(IN_BED),
            },
            otherwise="Check that you used the fitted rates, and went on until the outbreak was over.",
        ),
        hints=[
            "This is a cumulative count, as in question 1b.",
            "All 763 boys have been infected, except those who are still in S at the end.",
        ],
        remark="That is 97 % of the school.",
        uses=["1b"],
        redo=at_the_end,
    ),
    Question(
        "5b",
        "What is wrong with the fitted model",
        Words(
            "The model infects about 744 boys, but only 512 fell ill, so a close fit to\n"
            "one curve does not make it right. We assumed that every boy was susceptible,\n"
            "but some may have been immune. We also assumed that infectious means in bed,\n"
            "but some may have had no symptoms, and a boy in bed meets few others. Blood\n"
            "tests before and after would show who was immune and who was infected."
        ),
        points=3,
        hints=[
            "What did we assume in choosing S(0)? And in comparing I with the boys in bed?",
            "Begin: the model infects far more boys than fell ill. Could a boy avoid flu, or hide it?",
        ],
    ),
    Question(
        "6a",
        "The early growth rate",
        Formula(
            "beta*S0 - gamma",
            where={"S": "S0", "N": "S0"},
            slips={
                "That counts infections alone. People leave I as well.": "beta*S0",
                "That is a ratio, with no units. k is per day.": "beta*S0/gamma",
                "That is all of I′. k is what multiplies I.": "(beta*S0 - gamma)*I",
                "Check a sign: recovery slows the growth.": "beta*S0 + gamma",
                "That holds for this school. Write `S0` in place of the number.": "762*beta - gamma",
            },
        ),
        hints=[
            "Put S(0) in place of S in the equation for I′.",
            "I′ = βS(0)I − γI. Take out the factor I.",
        ],
        remark="The rise measures this one combination of the two rates.",
    ),
    Question(
        "6b",
        "Two readings of the same rise",
        Row(
            {"first": 1 + 1.1 / SLOW, "second": 1 + 1.1 / FAST},
            decimals=1,
            unit="people per case",
            slips={
                "That is k/γ, but k is not the same as βS(0).": [1.1 / SLOW, 1.1 / FAST],
                "That is βS(0). There is one more step.": [1.1 + SLOW, 1.1 + FAST],
                "Check a sign where you solve for βS(0).": [1.1 / SLOW - 1, 1.1 / FAST - 1],
            },
            otherwise="Test each: with that number and the doctor's γ, does k come out as 1.1?",
        ),
        points=2,
        hints=[
            "Set your formula for k equal to 1.1, and solve for βS(0).",
            "Treat βS(0) as one unknown. Find it with each doctor's γ, then divide by that γ.",
        ],
        remark="The same rise fits two very different diseases.",
        uses=["6a"],
        redo=ratios,
    ),
    Question(
        "7",
        "γ/β in Eyam",
        Number(
            FALL / LOG_FALL,
            decimals=2,
            unit="people",
            slips={
                "You left out the people who were infectious at the start.": (S_FIRST - S_LAST)
                / LOG_FALL,
                "That uses logarithms to base 10. Use the natural logarithm, ln.": FALL
                / log10(S_FIRST / S_LAST),
                "A difference of logarithms is the logarithm of a ratio, not of a difference.": FALL
                / log(S_FIRST - S_LAST),
                "That is β/γ. Turn it over.": LOG_FALL / FALL,
                "Check the sign: the logarithm is of the larger S over the smaller.": -FALL
                / LOG_FALL,
            },
            otherwise="Test it: with your value, do months 0 and 4 give the same constant?",
        ),
        points=2,
        hints=[
            "Put S and I for month 0 into the formula, then those for month 4, and set the two equal.",
            "With x for γ/β: 7 + 254 − x ln 254 = 0 + 83 − x ln 83.",
        ],
        remark="The outbreak should peak as S passes this value. The table agrees: see month 1.5.",
    ),
]


@cache  # every team with these cases shares the fit that starts from 763 pupils
def nurses_rates(
    pupils: int, cases: tuple[int, ...], counted: Callable[[Run], Array]
) -> tuple[float, float]:
    return best_rates(pupils, range(2, 25, 2), cases, counted)


def team_questions(N: int, cases: Sequence[int]) -> list[Question]:
    def R0(counted: Callable[[Run], Array], pupils: int = N) -> float:
        beta, gamma = nurses_rates(pupils, tuple(cases), counted)
        return beta * N / gamma

    right = R0(new)
    as_current = R0(current)
    slips = {
        "That treats the list as the number ill on each day. Go by what the nurse counted, not by the sum of squares.": as_current,
        "That fit begins from the boarding school's `start`. Use `team_start`.": R0(
            new, sum(START.values())
        ),
        "That is β/γ. Bring in the size of the school.": right / N,
        "That uses the boarding school's 763. This school has `team_N` pupils.": right
        / N
        * sum(START.values()),
        "Those are the boarding school's rates. Use those of your own fit.": BETA * N / GAMMA,
    }
    return [
        Question(
            "8",
            "R₀ in the team's school",
            Number(
                right,
                within=0.01,
                unit="people per case",
                slips=slips,
                otherwise="Check the kind of count, and use the rates just printed, with `team_N`.",
            ),
            points=3,
            hints=[
                "Does each note say how many are ill now, have just fallen ill, or have ever been ill?",
                "Set `kind` and run its cell. Then put the printed rates and `team_N` into βN/γ. Python's 3e-05 means 0.00003.",
            ],
            remark="Fitted as current counts, the same notes give a larger R₀: the kind of count matters.",
        )
    ]


# Each question's number in the notebook, and its id in this key.
EDITION_3 = {
    "1a": "1a",
    "1b": "1b",
    "2a": "2a",
    "2b": "2b",
    "3": "3",
    "4": "4",
    "5a": "5a",
    "5b": "5b",
    "6a": "6a",
    "6b": "6b",
    "7": "7",
    "8": "8",
}

KEY = Key(
    "outbreak",
    "A real outbreak",
    QUESTIONS,
    choices={
        "N": range(520, 640, 10),
        "cases": [  # made up: SIR outbreaks with R₀ near 2, and Poisson noise
            (6, 18, 39, 77, 101, 83, 33, 9, 8, 3, 2, 3),
            (3, 15, 31, 61, 83, 85, 58, 33, 11, 8, 5, 2),
            (6, 17, 45, 64, 97, 73, 32, 12, 4, 3, 1, 1),
            (3, 12, 32, 60, 92, 88, 38, 32, 20, 3, 2, 1),
            (3, 16, 55, 110, 98, 46, 27, 15, 8, 2, 3, 3),
        ],
    },
    team_questions=team_questions,
    editions={3: EDITION_3},
)
