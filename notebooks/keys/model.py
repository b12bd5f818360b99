"""Worksheet 01: Deriving the model."""

from dataclasses import replace

import sympy as sp

from sirkit.keys._sketches import outbreak_sketch
from sirkit.keys._slips import beta_over_n, start_for_total, total_for_start
from sirkit.models import sir
from sirkit.worksheet import Choice, Formula, Key, Question, Row, Words

CAUGHT, RECOVERED = 12, 5
PEOPLE, BETA, DAYS = 100, 0.004, 7
FIRST_CASES = 5
SCHOOL = sir.solve({"S": PEOPLE - 1, "I": 1, "R": 0}, {"beta": BETA, "gamma": 1 / DAYS}, until=60)


class LeftOver(Choice):
    """The options that remain once the others are struck out."""

    def advise(self, value: set[str]) -> str:
        if len(value) > 1 and value.isdisjoint(self.right.split()):
            return "Those are letters to strike out. The question asks for the ones that are left."
        return super().advise(value)


class Total(Formula):
    """A sum of slopes. Python's + runs three texts together, which multiplies their ends."""

    def advise(self, value: sp.Expr) -> str:
        run_together = value.is_polynomial() and sp.degree(value, sp.Symbol("I")) > 1
        if run_together:
            return (
                "Are your three slopes in quotes? Then they are texts, and + only joins them end to"
                " end. Write them out here with no quotes, in the letters that `sp.symbols` made."
            )
        return super().advise(value)


def one_case(S: float = PEOPLE, beta: float = BETA, days: float = DAYS) -> tuple[float, ...]:
    """The infections a day, the days, and the infections in all."""
    return beta * S, days, beta * S * days


QUESTIONS = [
    Question(
        "sketch",
        "Sketch the three curves",
        outbreak_sketch(SCHOOL, threshold=1 / (DAYS * BETA), people="children"),
        hints=[
            "Start with S. Can it ever go up? When should it fall fastest?",
            "On each day, the heights of your three curves should add up to the whole school.",
        ],
        remark="In the model S falls slowly, then fast, then slowly again, and a few are spared.",
        prediction=True,
        since=3,
    ),
    Question(  # editions 1 and 2 only: the sketch has taken its place
        "1",
        "Predict the three curves",
        Choice(
            "C",
            {
                "A": "In plot A, R falls and S climbs back. But these children stay immune.",
                "B": "In plot B, the curve of I never falls, and by day 60 the groups add up to far more than 100 children.",
                "D": "In plot D, S falls as fast with one infectious child as with twenty. But one child infects few, so an outbreak starts slowly.",
            },
            options={
                "A": "plot A",
                "B": "plot B",
                "C": "plot C",
                "D": "plot D",
            },
        ),
        hints=[
            "Test each plot. Do the groups add up to 100? Does anyone lose their immunity?",
            "When should S fall fastest: with few infectious children about, or with many?",
        ],
        remark="S falls slowly, then fast, then slowly again, and a few children never catch it.",
        prediction=True,
    ),
    Question(
        "2",
        "Strike out the flows",
        LeftOver(
            "C G",
            {
                "A": "Can anyone arrive, if nobody joins the population?",
                "B": "A birth would add someone to the population.",
                "D": "Deaths from other causes would take people out of the population.",
                "E": "Can anyone move away, if nobody leaves the population?",
                "L": "Can anyone go from R back to S, if immunity lasts?",
            },
            options={
                "A": "arrivals or immigration",
                "B": "births",
                "C": "catching the disease",
                "D": "deaths from other causes",
                "E": "emigration",
                "G": "getting over it",
                "L": "loss of immunity",
            },
        ),
        hints=[
            "For each letter, look for an assumption that says it never happens.",
            "Nobody joins the population, so strike out B. Now do the same for the other six letters.",
        ],
        remark="All that remains is S → I → R.",
    ),
    Question(
        "3",
        "One day's changes",
        Row(
            {"ΔS": -CAUGHT, "ΔI": CAUGHT - RECOVERED, "ΔR": RECOVERED},
            decimals=0,
            unit="people",
            slips={
                "A group that loses people has a negative change.": (
                    CAUGHT,
                    CAUGHT - RECOVERED,
                    RECOVERED,
                ),
                "That counts everyone who enters I. Who leaves it?": (-CAUGHT, CAUGHT, RECOVERED),
                "Those who recover leave I.": (-CAUGHT, CAUGHT + RECOVERED, RECOVERED),
                "Those who recover are immune, and do not go back to S.": (
                    RECOVERED - CAUGHT,
                    CAUGHT - RECOVERED,
                    RECOVERED,
                ),
            },
            otherwise="Take each group in turn: who enters it, and who leaves it?",
        ),
        hints=[
            "For each group, the change is the number who enter minus the number who leave.",
            "Follow the arrows. Which group do the 12 leave, and which do they enter? And the 5?",
        ],
        remark="On any day, ΔS = −new infections, ΔR = new recoveries and ΔI = −ΔS − ΔR.",
    ),
    Question(
        "4a",
        "Infections by one person in a day",
        Formula(
            "n*alpha*S/N",
            slips={
                "That would be so if everyone she met were susceptible. What share are?": "n*alpha",
                "That counts her encounters with susceptibles. Not all pass it on.": "n*S/N",
                "S is a number of people. You need the share of the school that they make up.": "n*alpha*S",
                "Well spotted: she cannot meet herself. But N is large, so write N for N − 1.": "n*alpha*S/(N - 1)",
                "That is for one encounter. How many does she have in a day?": "alpha*S/N",
            },
        ),
        points=2,
        hints=[
            "Try numbers: 8 encounters, half the school susceptible, and a chance of 0.05 each time.",
            "A share S/N of her n encounters are with susceptibles. How many of those pass it on?",
        ],
        remark="She infects fewer and fewer as S falls.",
    ),
    Question(
        "4b",
        "β from encounters",
        Formula(
            "n*alpha/N",
            slips={
                "N is constant too, so it belongs in our β.": "n*alpha",
                "S changes during the outbreak, so it cannot be part of a constant.": "n*alpha*S/N",
                "The chance of passing it on is constant too.": "n/N",
            },
        ),
        hints=[
            "Which letter in your formula for one child changes as the outbreak goes on?",
            "Write that formula as (something) × S. The something is β.",
        ],
        remark="So one infectious person infects βS people a day.",
        uses=["4a"],
        redo=lambda one: one / sp.Symbol("S"),
    ),
    Question(
        "5a",
        "The equation for S",
        Formula(
            "-beta*S*I",
            slope_of="S",
            names="beta gamma S I R",
            slips={
                "Check the sign: does S gain these people or lose them?": "beta*S*I",
                "That is the work of one infectious person. How many are there?": "-beta*S",
                "Infection also needs someone to catch it. What if S were 0?": "-beta*I",
                "Those who recover are immune, and do not go back to S.": "-beta*S*I + gamma*I",
                "That is true, but not finished. Write it with β.": "-n*alpha*S*I/N",
            },
        ),
        hints=[
            "Only one arrow touches S. Does it point in or out?",
            "One infectious person infects βS people a day, and there are I such people.",
        ],
    ),
    Question(
        "5b",
        "The equation for R",
        Formula(
            "gamma*I",
            slope_of="R",
            names="beta gamma S I R",
            slips={
                "Check the sign: does R gain these people or lose them?": "-gamma*I",
                "Which group do the people who recover come from?": "gamma*R",
                "γ is the fraction who recover each day. A fraction of whom?": "gamma",
                "Recovery takes only one person: nobody has to be met.": "gamma*I*R",
                "That is so if people are infectious for 7 days. Use γ, to suit any disease.": "I/7",
            },
        ),
        hints=[
            "Only one arrow touches R. Where does it come from?",
            "If γ = 1/7 and 21 people are infectious, 3 recover each day. Now use letters.",
        ],
    ),
    Question(
        "5c",
        "The equation for I",
        Formula(
            "beta*S*I - gamma*I",
            slope_of="I",
            where={"S'": "-beta*S*I", "R'": "gamma*I"},
            names="beta gamma S I R",
            slips={
                "That counts the new infections. People also get better: take them away.": "beta*S*I",
                "That is everyone leaving I. Who enters it, and how fast?": "-gamma*I",
                "Check a sign: people who recover leave I.": "beta*S*I + gamma*I",
                "Check a sign: the people whom S loses enter I.": "-beta*S*I - gamma*I",
                "Which group do the people who recover come from?": "beta*S*I - gamma*R",
            },
        ),
        points=2,
        hints=[
            "Two arrows touch I, so there are two terms: the flow in, minus the flow out.",
            "I gains the people whom S loses, and loses those whom R gains. Look back at your S′ and R′.",
        ],
        remark="That is the flow in minus the flow out.",
        uses=["5a", "5b"],
        redo=lambda dS, dR: -dS - dR,
    ),
    Question(
        "5d",
        "What each term means",
        Words(
            "βSI is the number of new infections a day. It leaves S and enters I, and\n"
            "has both letters since an infection needs one person from each group.\n"
            "γI is the number of recoveries a day. It leaves I and enters R, and has\n"
            "only I since recovering needs nobody else."
        ),
        points=2,
        hints=[
            "Match each term to an arrow of the flow chart. What is it counting, each day?",
            "How many people does it take to make an infection? And a recovery?",
        ],
    ),
    Question(
        "6",
        "The units of β",
        Choice(
            "B",
            {
                "A": "Those are the units of γ. How many groups does β multiply in your equation?",
                "C": "Those are the units of the whole term. β is only one of its factors.",
                "D": "α has no units, but β also holds a number of encounters a day, and N.",
            },
            options={
                "A": r"per day, like those of $\gamma$",
                "B": "per person per day",
                "C": "people per day",
                "D": "none: it is a probability",
            },
        ),
        hints=[
            "Both sides of your equation for S′ must be in people per day.",
            "Solve (units of β) × people × people = people / day.",
        ],
        remark="That is 1/(person·day).",
    ),
    Question(
        "7",
        "The sum of the three slopes",
        Total(
            "0",
            names="beta gamma S I R",
            slips={
                "That is the sum of the groups. Add up their slopes.": "S + I + R",
                "The infections do not cancel. Check their sign in S′.": "2*beta*S*I",
                "The recoveries do not cancel. Check their sign in I′.": "2*gamma*I",
                "Recoveries enter R here, but leave no group.": "gamma*I",
                "Recoveries leave I here, but enter no group. Did you add R′?": "-gamma*I",
                "The recoveries do not cancel. Which group do they come from?": "gamma*R - gamma*I",
            },
            otherwise="Follow each flow: which slope loses it, and which gains it?",
        ),
        hints=[
            "Write out your three slopes inside `sp.expand( )`, with + between them.",
            "Use no quotes, and a `*` for every product. Run the cell with `sp.symbols` first.",
        ],
        remark="Each flow leaves one group and enters another. So N stays fixed, R = N − S − I, and two equations are enough.",
        uses=["5a", "5b", "5c"],
        redo=lambda dS, dR, dI: dS + dI + dR,
    ),
    Question(
        "one_case",
        "R₀, from infections a day and days infectious",
        Row(
            dict(zip(("daily", "days", "overall"), one_case(), strict=True)),
            decimals=2,
            unit={"daily": "people per day", "days": "days", "overall": "people"},
            slips={
                "That is for S = 99. Suppose that the whole school is susceptible.": one_case(
                    S=PEOPLE - 1
                ),
                "β is for one susceptible child. How many are there?": one_case(S=1),
                "γ is the fraction who recover each day. How long is a child infectious?": one_case(
                    days=1 / DAYS
                ),
                "The outbreak may last 60 days, but one child is infectious for less.": one_case(
                    days=60
                ),
                "Count only those whom she infects, and not the case herself.": (
                    BETA * PEOPLE,
                    DAYS,
                    BETA * PEOPLE * DAYS + 1,
                ),
            },
            otherwise="Follow one child: her infections in a day, times her days, make her total.",
        ),
        points=2,
        hints=[
            "One infectious child infects βS people a day, and the infectious period is 1/γ.",
            "Put S = 100 into βS. She infects that many on each day that she is infectious.",
        ],
        remark="In letters, that is βN a day for 1/γ days, or βN/γ. It is above 1, so each case"
        " more than replaces itself, and the outbreak grows.",
        since=3,
    ),
    Question(
        "fewer_encounters",
        "Where I turns, with half the encounters",
        Words(
            "More. I′ = (βS − γ)I, so I starts to fall once S is below γ/β, when recoveries\n"
            "outnumber infections. Half as many encounters make β = nα/N half as large, and\n"
            "so γ/β twice as large: about 71 children in place of 36."
        ),
        points=2,
        hints=[
            "Write I′ as a bracket times I. At which S does the bracket change its sign?",
            "Look back at your formula for β. What does halving n do to it, and so to that S?",
        ],
        since=3,
    ),
    Question(  # editions 1 and 2 only
        "8",
        "Back to the sketch",
        Words(
            "Sketches vary: many have S falling to zero, or falling fastest at the start.\n"
            "I′ = (βS − γ)I, so I grows only while βS > γ. S keeps falling, and once it\n"
            "is below γ/β, about 36 children, recoveries outnumber infections. The\n"
            "outbreak then runs out of infectious children before S reaches zero."
        ),
        points=2,
        hints=[
            "Compare the start, the peak and the end. Does S reach zero?",
            "Write I′ as a bracket times I. What happens to the sign of the bracket as S falls?",
        ],
    ),
]


def team_questions(N: int, immune: int, n: int, alpha: float, days: int) -> list[Question]:
    beta, gamma, S0 = n * alpha / N, 1 / days, N - immune - FIRST_CASES

    def ratios(beta: float, gamma: float, S0: int = S0) -> tuple[float, float]:
        return beta * N / gamma, beta * S0 / gamma

    def rates_from(formula: sp.Expr) -> tuple[sp.Expr, float]:
        school = {"n": n, "alpha": alpha, "N": N, "S": S0}
        return formula.subs({sp.Symbol(name): x for name, x in school.items()}), gamma

    R0, at_start = ratios(beta, gamma)
    team_rates, earlier_counts = [
        Question(
            "9a",
            "β and γ for the team's school",
            Row(
                {"beta": beta, "gamma": gamma},
                decimals=5,
                unit={"beta": "per person per day", "gamma": "per day"},
                slips={
                    "Our β is per person. Where does N come in?": (n * alpha, gamma),
                    "That is the infectious period. γ is a fraction per day.": (beta, days),
                    "Encounters are with anyone at all, immune or not.": (n * alpha / S0, gamma),
                    "The immune are met too, so N counts them.": (n * alpha / (N - immune), gamma),
                    "Give β first, then γ.": (gamma, beta),
                },
                otherwise="β comes from your team's n, α and N, and γ from its infectious period.",
            ),
            points=2,
            hints=[
                "Use your formula for β from the encounters. The infectious period gives γ.",
                f"For γ, solve 1/γ = {days}. For β, put n = {n}, α = {alpha} and N = {N} into your formula.",
            ],
            uses=["4b"],
            redo=rates_from,
        ),
        Question(
            "9b",
            "R₀ and βS(0)/γ for the team's school",
            Row(
                {"R0": R0, "βS(0)/γ": at_start},
                decimals=2,
                unit="people per case",
                slips={
                    **start_for_total((at_start, at_start)),
                    **total_for_start((R0, R0)),
                    **beta_over_n(lambda beta: ratios(beta, gamma), beta, N),
                    "That is R(0), a number of people. R₀ is something else.": (immune, at_start),
                    "The immune are not in S(0).": ratios(beta, gamma, N - FIRST_CASES),
                    "The first cases are not in S(0).": ratios(beta, gamma, N - immune),
                    "Divide by γ, or else multiply by the number of days.": ratios(beta, days),
                    "That is for all the first cases together. Give it for one.": (
                        R0,
                        FIRST_CASES * at_start,
                    ),
                    "Give R₀ first.": (at_start, R0),
                },
                otherwise="Each is the number that one case would infect in a day, times the number of days.",
            ),
            points=2,
            hints=[
                "First find S(0): everyone who is neither immune nor infectious.",
                f"S(0) = {N} − {immune} − {FIRST_CASES}. R₀ = βN/γ uses all {N} instead.",
            ],
            remark="The immune shield the rest: even if S stayed as it is, a case would infect fewer than R₀ others.",
            uses=["9a"],
            redo=lambda rates: ratios(*rates),
        ),
    ]
    team_counts = replace(  # the same, with labels that do not give the formula away
        earlier_counts,
        id="team_counts",
        about="R₀, and one case's infections at the start",
        kind=replace(earlier_counts.kind, right={"R0": R0, "start_count": at_start}),
        since=3,
    )
    return [team_rates, earlier_counts, team_counts]


KEY = Key(
    "model",
    "Deriving the model",
    QUESTIONS,
    choices={
        "N": [100, 125, 200, 250],
        "immune": [20, 30, 35, 45],
        "n": [10, 12, 14, 16],
        "alpha": [0.04, 0.06, 0.07],
        "days": [4, 5, 8],
    },
    team_questions=team_questions,
    editions={
        3: {  # the id in the notebook: the id in this key
            "1": "sketch",
            "2": "2",
            "3": "3",
            "4a": "4a",
            "4b": "4b",
            "5a": "5a",
            "5b": "5b",
            "5c": "5c",
            "5d": "5d",
            "6": "6",
            "7": "7",
            "8": "one_case",
            "9": "fewer_encounters",
            "10a": "9a",
            "10b": "team_counts",
        }
    },
)
