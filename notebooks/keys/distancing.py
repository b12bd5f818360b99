"""Worksheet 05: Distancing and masks."""

from dataclasses import replace
from math import log

import sympy as sp
from scipy.optimize import brentq, minimize_scalar

from lessonkit.checking.answers import Plain
from lessonkit.formulas.tokens import Unreadable
from sirkit import models
from sirkit.keys._sketches import cut_sketch
from sirkit.keys._slips import beta_over_n, day_for_height, total_for_start
from sirkit.maths.inputs import Schedule
from sirkit.maths.run import Run
from sirkit.maths.threshold import final_size
from sirkit.worksheet import Choice, Formula, Inequality, Key, Number, Question, Words

N, S0, BETA, GAMMA, CAPACITY = 100, 99, 0.0023, 0.1, 10
START = {"S": S0, "I": 1, "R": 0}
ALPHA, MASKED = 0.023, 0.015

REMAINS = "That is the fraction of infections that remains. r is the fraction prevented."
NO_MASKS = "That uses α, which is for bare faces. Everyone wears a mask."
UPSIDE_DOWN = "That is upside down. Better masks should allow more encounters, not fewer."
LOST_N = "You have lost the N in β = nα′/N."
NO_BRACKETS = "As typed, that multiplies by S(0). Put brackets round all that you divide by."
NOT_IN_PROPORTION = "The peak need not fall in proportion to r. Try your value."
STILL_ILL = "That is how many still fall ill. How many fewer is it than with r = 0?"
FALL_IN_PEAK = "That is the fall in the peak, which counts only those ill at one moment."
PREVENTED = "`masks` is the fraction prevented. α′ comes from the fraction that gets through."
NO_RISE = "That is I(0), so the outbreak never grew. Check each part of β = nα′/N, then γ and S(0)."
DAY_20_WINS = "Day 20 gives the lowest peak."


class PeakHeight(Number):
    """The height of a peak, which `run.peak` hands back together with its day."""

    def read(self, given: Plain) -> tuple[float, str]:
        if isinstance(given, list) and list(map(type, given)) == [float, float]:
            raise Unreadable(
                "That is two numbers, the peak's day and its height."
                " Name them both, by starting the line with `peak_day, peak =`."
            )
        return super().read(given)


def highest(beta: float, gamma: float = GAMMA, S: float = S0) -> float:
    """The peak of I from I(0) = 1, since I + S − (γ/β) ln S is constant."""
    at_peak = min(S, gamma / beta)
    return 1 + S - at_peak - gamma / beta * log(S / at_peak)


def peak(r: float) -> float:
    return highest(BETA * (1 - r))


def escape(r: float) -> float:
    """How many are never infected under a lasting cut."""
    return S0 - final_size(START, {"beta": BETA * (1 - r), "gamma": GAMMA})


def escape_lockdown(first_day: float) -> float:
    """How many are never infected with 30 days of r = 0.6."""
    rates = {"beta": BETA, "gamma": GAMMA, "r": Schedule({0: 0, first_day: 0.6})}
    end = models.distancing.solve(START, rates, times=[first_day + 30]).final
    return end["S"] - final_size(end, {"beta": BETA, "gamma": GAMMA})


def no_growth(beta: float = BETA, S: float = S0) -> float:
    return 1 - GAMMA / (beta * S)


def put_in(formula: sp.Expr, values: dict[str, float]) -> sp.Expr:
    return formula.subs({sp.Symbol(name): value for name, value in values.items()})


def borderline(slope: sp.Expr) -> sp.Expr:
    """The r at which this formula for I′ is zero at the start."""
    at_the_start = slope.subs(sp.Symbol("S"), sp.Symbol("S0"))
    return sp.solve(at_the_start, sp.Symbol("r"))[0]


def limit(
    rule: tuple[sp.Expr, bool],
    alpha: float = ALPHA,
    masked: float = MASKED,
    gamma: float = GAMMA,
    S: float = N,
) -> sp.Expr:
    """The n on the borderline of an inequality. By default the town is the first, with S(0) = N."""
    town = {"alpha": alpha, "alpha'": masked, "gamma": gamma, "N": N, "S0": S}
    difference = put_in(rule[0], town)  # between the two sides
    return sp.solve(difference, sp.Symbol("n"))[0]


def best_day() -> float:
    """The first day of the lockdown that leaves the fewest people infected."""

    def infected(first_day: float) -> float:
        return N - escape_lockdown(first_day)

    return minimize_scalar(infected, bounds=(20, 40), options={"xatol": 0.1}).x


def outbreak(r: float) -> Run:
    return models.distancing.solve(START, {"beta": BETA, "gamma": GAMMA, "r": r}, until=160)


def its_peak(run: Run) -> str:
    day, height = run.peak("I")
    return f"{height:.1f} on day {day:.0f}"


NO_CUT, CUT = outbreak(0), outbreak(0.2)
R_HOSPITAL = brentq(lambda r: peak(r) - CAPACITY, 0.2, 0.4)
BEST_DAY = best_day()


def first_day(best: float, within: float) -> Number:
    """Each slip's advice must fit every day that is `within` reach of it."""
    return Number(
        best,
        within=within,
        unit="days",
        slips={
            "A start near day 20 is good for the peak. This question is about the final S.": 20,
            "A later start leaves more. Check too that you gave the day, and not the number never infected.": escape_lockdown(
                best
            ),
            "The best lockdown ends about then. Give its first day.": best + 30,
        },
        otherwise="Try a day on either side of yours. Does either leave a larger final S?",
    )


# Editions 1 and 2 ask for any moment, not for a whole day.
BEST_START = Question(
    "7",
    "The start that spares the most people",
    first_day(BEST_DAY, within=2),
    hints=[
        "You want the largest final S. Between which two days in the list must it lie?",
        "Put days on both sides of the best one so far in the square brackets, and run that cell again.",
    ],
    remark="By then I is near 20, twice the hospital's capacity. The two aims ask for different days.",
)

QUESTIONS = [
    Question(
        "1",
        "I′ with a cut in transmission",
        Formula(
            "beta*(1 - r)*S*I - gamma*I",
            slope_of="I",
            slips={
                "r is the fraction prevented. What fraction still happens?": "beta*r*S*I - gamma*I",
                "That is the old slope. Where does r come in?": "beta*S*I - gamma*I",
                "Put brackets round the fraction that still happens.": "1 - r*beta*S*I - gamma*I",
                "That slows recovery too. Only the infections are cut.": "(1 - r)*(beta*S*I - gamma*I)",
                "r is a fraction of the infections, so it cannot be taken straight from β.": "(beta - r)*S*I - gamma*I",
                "Take away a fraction r of the infections, not r people.": "beta*S*I - r - gamma*I",
                "That counts everyone who enters I. Who leaves it?": "beta*(1 - r)*S*I",
                "r is already a fraction, so do not divide it by 100.": "beta*(1 - r/100)*S*I - gamma*I",
            },
        ),
        hints=[
            "If 40 % of infections are prevented, what fraction is left? Now say that with r.",
            "I′ has one term for infections and one for recoveries. Which of them changes, and by what factor?",
        ],
        remark="It is the old model with β(1 − r) in place of β, in S′ as well.",
    ),
    Question(
        "sketch",
        "Sketch I with a cut",
        cut_sketch(CUT, NO_CUT, top=30, ylabel="I (people)"),
        hints=[
            "Think about the height and the timing of the peak one at a time.",
            "Each case now causes fewer new ones a day. What does that do to the growth of I?",
        ],
        remark=f"With the cut, I peaks at {its_peak(CUT)}, against {its_peak(NO_CUT)} with none."
        " This is what people mean by flattening the curve.",
        prediction=True,
        since=3,
    ),
    Question(  # editions 1 and 2 only: the sketch has taken its place
        "2a",
        "Predict: what a cut does to the peak",
        Choice(
            "D",
            {
                "A": "Compare the days of the two peaks. From the same start, I now grows more slowly.",
                "B": "Compare the days of the two peaks. The cut changes how fast I grows, and so the timing too.",
                "C": "Compare the heights of the two peaks. Each case now causes fewer new ones.",
            },
            options={
                "A": "lower and earlier",
                "B": "lower, on the same day",
                "C": "just as high, but later",
                "D": "lower and later",
            },
        ),
        hints=[
            "Think about the height and the timing one at a time.",
            "Each case now causes fewer new ones a day. What does that do to the growth of I?",
        ],
        remark="I grows more slowly, and peaks lower and later. This is what people mean by flattening the curve.",
        prediction=True,
    ),
    Question(
        "2b",
        "The cut that just protects the hospital",
        Number(
            R_HOSPITAL,
            within=0.01,
            unit="fraction",
            bound=">",
            slips={
                REMAINS: 1 - R_HOSPITAL,
                "That stops all growth. The hospital can manage with a smaller cut.": no_growth(),
                NOT_IN_PROPORTION: 1 - CAPACITY / peak(0),
            },
            otherwise="Try your value on the slider, and read the height of the peak.",
        ),
        hints=[
            "The caption under the plot gives the height of the peak. You want it to be 10.",
            "Raise r until the curve is just under the line. The arrow keys move the slider by 0.01.",
        ],
        remark="A cut of little more than a quarter has halved the peak.",
    ),
    Question(
        "2c",
        "How many a cut of 40 % spares",
        Number(
            escape(0.4) - escape(0),
            decimals=1,
            unit="people in 100",
            slips={
                "Some of those would have escaped anyway. Compare with r = 0.": escape(0.4),
                STILL_ILL: N - escape(0.4),
                FALL_IN_PEAK: peak(0) - peak(0.4),
            },
            otherwise="Compare two columns of the table, in the row for those never infected.",
        ),
        hints=[
            "Use the last row of the table.",
            "With r = 0, 13.56 people are never infected. How many more escape with r = 0.4?",
        ],
        remark="As long as the cut lasts, these illnesses are prevented, not just put off.",
    ),
    Question(
        "3a",
        "The cut that stops all growth",
        Formula(
            "1 - gamma/(beta*S0)",
            bound=">",
            slips={
                REMAINS: "gamma/(beta*S0)",
                **total_for_start("1 - gamma/(beta*N)"),
                "The fraction is upside down. A larger β should need a larger cut.": "1 - beta*S0/gamma",
                NO_BRACKETS: "1 - gamma/beta*S0",
                "The infections depend on how many are susceptible. Where is S(0)?": "1 - gamma/beta",
            },
        ),
        points=2,
        hints=[
            "Put t = 0 in your formula for I′. I(0) is a factor of both terms.",
            "Divide by I(0), and move γ to the other side. Find 1 − r first, and then r.",
        ],
        remark="Any larger r makes I fall from the start.",
        uses=["1"],
        redo=borderline,
    ),
    Question(
        "3b",
        "That cut in the town",
        Number(
            no_growth(),
            decimals=3,
            unit="fraction",
            bound=">",
            slips={
                REMAINS: 1 - no_growth(),
                **total_for_start(no_growth(S=N)),
                **beta_over_n(no_growth, BETA, N),
                NO_BRACKETS: 1 - GAMMA / BETA * S0,
            },
            otherwise="Test it: with your r, is I′(0) zero?",
        ),
        hints=[
            "Put β = 0.0023, γ = 0.1 and S(0) = 99 into your formula.",
            "Start with βS(0) = 0.0023 × 99 = 0.2277.",
        ],
        remark="Stopping all growth asks far more of the town than protecting its hospital does.",
        uses=["3a"],
        redo=lambda r: put_in(r, {"beta": BETA, "gamma": GAMMA, "S0": S0, "N": N}),
    ),
    Question(
        "4a",
        "The rule for encounters",
        Inequality(
            "n < gamma*N/(alpha'*S0)",
            names="n alpha' gamma N S0",
            strict=False,
            slips={
                NO_MASKS: "n < gamma*N/(alpha*S0)",
                UPSIDE_DOWN: "n < alpha'*S0/(gamma*N)",
                LOST_N: "n < gamma/(alpha'*S0)",
                "That is true. Now write β in terms of n, α′ and N.": "beta*S0 < gamma",
                "That holds when S(0) = N. Keep both S(0) and N for now.": "n < gamma/alpha'",
                NO_BRACKETS: "n < gamma*N/alpha'*S0",
            },
        ),
        points=2,
        hints=[
            "I falls from the start when βS(0) < γ. There is no r now: the measures are inside β.",
            "Write β in terms of n, α′ and N, as for everyone in a mask. Then get n on its own.",
        ],
        remark="Halve α′, and twice as many encounters are allowed.",
    ),
    Question(
        "4b",
        "The limit on encounters in the town",
        Number(
            GAMMA / MASKED,
            decimals=1,
            unit="encounters per day",
            bound="<",
            slips={
                NO_MASKS: GAMMA / ALPHA,
                "That is less than one encounter a day. Check that your fraction is the right way up, and that N cancels S(0).": MASKED
                / GAMMA,
                "That is how many encounters to give up. How many may remain?": 10 - GAMMA / MASKED,
                "α′ is the new probability itself, not the fall in α.": GAMMA / (ALPHA - MASKED),
            },
            otherwise="Test it: put your n and α′ into β. Is I′(0) zero when S(0) = N?",
        ),
        hints=[
            "When S(0) ≈ N, the ratio N/S(0) is about 1.",
            "Cancel N against S(0) in your rule for n. Then put in γ and α′.",
        ],
        remark="The limit is about γ/α′. Without masks it would be only 4.3 encounters a day.",
        uses=["4a"],
        redo=limit,
    ),
    Question(
        "5",
        "What happens above the limit",
        Words(
            "The rule promises that I never grows. Above the limit I grows at first, but S\n"
            "falls as it does. Once S is below γ/β, each case causes fewer than one more,\n"
            "and I falls towards zero. So the epidemic ends anyway, once it has too few\n"
            "susceptibles, though many more people are ill on the way."
        ),
        points=2,
        hints=[
            "The first plots on this worksheet have n far above the limit. Does that epidemic end?",
            "I′ = (βS − γ)I. What happens to the bracket as S falls?",
        ],
    ),
    Question(
        "6a",
        "Predict: when to lock down",
        Choice(
            "B",
            {
                "A": f"{DAY_20_WINS} Follow the curve for days 0 to 30. The epidemic comes later, and is almost as high as with no lockdown.",
                "C": f"{DAY_20_WINS} Follow the curve for days 40 to 70. The peak has passed before the lockdown begins.",
            },
            options={
                "A": "day 0, before the disease has spread",
                "B": "day 20, while it is spreading fast",
                "C": "day 40, when most people can see the danger",
            },
        ),
        hints=[
            "Think about what happens after the lockdown, as well as before it.",
            "Look at the first plot. For each start, how far has the outbreak got?",
        ],
        remark="Of the three, only this one keeps I under the hospital's capacity, and only just.",
        prediction=True,
    ),
    Question(
        "6b",
        "Why the earliest lockdown is not the best",
        Words(
            "When the lockdown ends, β is back to normal, so I grows again if S is still\n"
            "above γ/β, about 43. A lockdown from day 0 ends with almost everyone still\n"
            "susceptible, so nearly the whole epidemic is just put off. One from day 20\n"
            "lets many people become immune while I stays under the capacity. Fewer\n"
            "susceptibles are left to feed the second wave."
        ),
        points=2,
        hints=[
            "With r back at 0, I′ = (βS − γ)I. For which S is that positive?",
            "I grows while S is above γ/β, about 43. How far above it is S as each lockdown ends?",
        ],
    ),
    Question(
        "6c",
        "Why each triggered lockdown is shorter",
        Choice(
            "C",
            {
                "A": "Look at the plot. At what height does each lockdown start, and at what height does it end?",
                "B": "γ is the same all through this run. Which quantity in I′ is not?",
                "D": "r is 0.6 in every lockdown. Which quantity in I′ differs from one to the next?",
            },
            options={
                "A": "It starts from a lower $I$.",
                "B": "The sick recover sooner.",
                "C": "Fewer people are left to infect.",
                "D": "The cut in transmission is deeper.",
            },
        ),
        hints=[
            "Each lockdown must bring I down from 4 to 2. What sets how fast I falls?",
            "Go through the letters in your formula for I′. Which of them changes between lockdowns?",
        ],
        remark="S is smaller each time, so fewer new cases offset the recoveries, and I falls faster.",
        since=2,
    ),
    BEST_START,
    replace(BEST_START, id="whole_day", kind=first_day(round(BEST_DAY), within=1), since=3),
]


def team_questions(S0: int, n: int, alpha: float, gamma: float, masks: float) -> list[Question]:
    masked = alpha * (1 - masks)

    def most(chance: float, S: float = S0) -> float:
        return gamma * N / (chance * S)

    def top(chance: float, S: float = S0) -> float:
        return highest(n * chance / N, gamma, S)

    def top_from(encounters: float) -> float:
        """The peak with the α′ that gave this limit. A listed slip is taken with all its digits."""
        for chance in (masked, alpha, alpha * masks, masked * N):
            if abs(most(chance) - encounters) <= 0.005:
                return top(chance)
        return top(gamma * N / (encounters * S0))

    start = {"S": S0, "I": 1, "R": N - 1 - S0}
    run = models.sir.solve(start, {"beta": n * masked / N, "gamma": gamma}, times=[100])
    return [
        Question(
            "8a",
            "The limit on encounters in the team's town",
            Number(
                most(masked),
                decimals=2,
                unit="encounters per day",
                bound="<",
                slips={
                    NO_MASKS: most(alpha),
                    PREVENTED: most(alpha * masks),
                    "Here S(0) is well below N, so they do not cancel.": most(masked, N),
                    LOST_N: most(masked) / N,
                },
                otherwise="Test it: with your n and with masks, does βS(0) equal γ?",
            ),
            points=2,
            hints=[
                "Find α′ first. Then use the whole of your rule for n.",
                "Masks let the fraction `1 - team_masks` through, so α′ is that fraction of α.",
            ],
            remark="Those who are already immune let everyone else meet more people.",
            uses=["4a"],
            redo=lambda rule: limit(rule, alpha, masked, gamma, S0),
        ),
        Question(
            "8b",
            "The peak in the team's town, with masks alone",
            PeakHeight(
                run.peak("I")[1],
                decimals=1,
                unit="people in 100",
                slips={
                    NO_RISE: start["I"],  # any β that is too small gives this
                    NO_MASKS: top(alpha),
                    **({PREVENTED: top(alpha * masks)} if top(alpha * masks) > 1.1 else {}),
                    "That starts with S(0) = 99. Use your own town's.": top(masked, 99),
                    LOST_N: top(masked * N),
                    **day_for_height(run),
                },
                otherwise="Print your β and your starting values, and check each against your team's numbers.",
            ),
            points=2,
            hints=[
                "β = nα′/N, with N = 100. Those who are already immune start in R.",
                "n is `team_n`, not the limit that you found. α′ is the fraction `1 - team_masks` of `team_alpha`.",
            ],
            remark="Compare that with a hospital capacity of 10. Are masks alone enough?",
            uses=["8a"],
            redo=top_from,
        ),
    ]


KEY = Key(
    "distancing",
    "Distancing and masks",
    QUESTIONS,
    choices={
        "S0": [74, 76, 78, 86],
        "n": [10, 12, 14],
        "alpha": [0.04, 0.045],
        "gamma": [0.1, 0.125],
        "masks": [0.2, 0.3, 0.35],
    },
    team_questions=team_questions,
    editions={
        3: {  # the id in the notebook: the id in this key
            "1": "1",
            "2a": "sketch",
            "2b": "2b",
            "2c": "2c",
            "3a": "3a",
            "3b": "3b",
            "4a": "4a",
            "4b": "4b",
            "5": "5",
            "6a": "6a",
            "6b": "6b",
            "7": "6c",
            "8": "whole_day",
            "9a": "8a",
            "9b": "8b",
        }
    },
)
