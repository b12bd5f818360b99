"""Worksheet 06: Vaccination."""

from dataclasses import replace

from scipy.optimize import brentq
from sympy import Expr, symbols

from sirkit import models
from sirkit.keys._slips import beta_over_n, start_for_total
from sirkit.maths.model import Model
from sirkit.maths.threshold import final_size
from sirkit.worksheet import (
    Choice,
    Eigenvalues,
    Equilibria,
    Flows,
    Formula,
    Key,
    Number,
    Question,
    Row,
    Words,
)

N = 3
START = {"S": 2.5, "I": 0.5, "R": 0}
RATES = {"beta": 0.3, "gamma": 0.8}
NU = 0.2
SECOND_START = {"S": 2.9, "I": 0.1, "R": 0}  # the second town, which has a peak
SECOND_RATES = {"beta": 0.5, "gamma": 0.5}
CAPACITY = 0.5
NAMES = "beta gamma nu S I R N"
INFECTED = "beta*S*I"
RECOVERED = "gamma*I"

A_NUMBER = "ν is a proportion per day, not a number of people. A proportion of whom?"
EVERYONE = "Only susceptible people are vaccinated, not the whole town."
MEETING = "Nobody has to meet an infectious person to be vaccinated."
LEFT = "That is the fraction that may stay susceptible. How many must be immune?"
NO_OUTBREAK = "Almost nobody catches it there. Check that your S(0) is all who are not immune, in thousands, and check your rates."
PERFECT = "That would be so for a perfect vaccine. This one fails in some people."


def slopes(leave_S: str = "nu*S", enter_R: str = "nu*S", enter_I: str = "0") -> list[str]:
    """S′, I′ and R′, with these flows added to the SIR model."""
    return [
        f"-{INFECTED} - ({leave_S})",
        f"{INFECTED} - {RECOVERED} + ({enter_I})",
        f"{RECOVERED} + ({enter_R})",
    ]


def with_arrow(arrow: str, flow: str = "nu*S") -> dict[str, str]:
    """The flows of the SIR model, and one more."""
    return {**models.sir.flows, arrow: flow}


def caught(N: float, beta: float, gamma: float, immune: float = 0) -> float:
    """The thousands who catch it from one case, when this fraction of the town is immune."""
    return final_size({"S": N * (1 - immune) - 0.001, "I": 0.001}, {"beta": beta, "gamma": gamma})


def peak_over_capacity(nu: float) -> float:
    """How far the peak is above what the hospital can take, in the second town."""
    run = models.vaccination.solve(SECOND_START, SECOND_RATES | {"nu": nu}, until=15)
    _, height = run.peak("I")
    return height - CAPACITY


def ill_after(doses: float) -> float:
    """The thousands who are ever ill in the second town, when these doses come beforehand."""
    start = SECOND_START | {"S": SECOND_START["S"] - doses}
    return start["I"] + final_size(start, SECOND_RATES)


def in_numbers(herd: Expr, town: dict[str, float]) -> float:
    """A student's formula for herd immunity, worked out from a town's N, β and γ."""
    return float(herd.subs(town))


def rates_at_rest(slopes: list[Expr]) -> list[Expr]:
    """What multiplies S in a student's S′, and I in their I′, where S and I are zero."""
    S_slope, I_slope, _ = slopes
    S, I = symbols("S I")
    return [rate.subs({S: 0, I: 0}) for rate in (S_slope.diff(S), I_slope.diff(I))]


def overshoot(attack: float, R0: float) -> Number:
    """The answer, when the fraction `attack` of the town falls ill."""
    herd = 1 - 1 / R0
    return Number(
        100 * (attack - herd),
        decimals=0,
        unit="per cent",
        percent=True,
        slips={
            "That is everyone who is infected. Count only those after herd immunity.": 100 * attack,
            "That is the share infected up to herd immunity. How many more follow?": 100 * herd,
            "That is the share still susceptible at the peak. Not all of them catch it.": 100 / R0,
            "That is the share who are never infected.": 100 * (1 - attack),
            "You took away the share still susceptible at the peak. Take away those infected by then.": 100
            * (attack - 1 / R0),
            "That is a percentage of those who catch it. Give it as a percentage of the town.": 100
            * (1 - herd / attack),
            "That is far too small. Is it in thousands, or a fraction? Give a percentage of the town.": N
            * (attack - herd),
        },
        otherwise="Work out each of the two shares of the town on its own, in per cent.",
    )


COUNTED_APART = Model(with_arrow("S -> V"))
ILL_WITHOUT = START["I"] + final_size(START, RATES)
END = COUNTED_APART.solve(START | {"V": 0}, RATES | {"nu": NU}, times=[200]).final
ILL = END["R"]
VACCINATED = END["V"]

SECOND_TOWN = {"N": N, **SECOND_RATES}
SECOND_R0 = SECOND_RATES["beta"] * N / SECOND_RATES["gamma"]
SECOND_ATTACK = ill_after(0) / N
NU_NEEDED = brentq(peak_over_capacity, 0, 0.4, xtol=1e-7)
DURING = COUNTED_APART.solve(SECOND_START | {"V": 0}, SECOND_RATES | {"nu": NU}, times=[200])
DOSES = DURING.final["V"]
SOONER = (
    "Given sooner, every dose is at work from the first day, when each case would infect the most."
)

# The first two editions find the overshoot in a third town.
CATCHING = {"N": N, "beta": 0.5, "gamma": 0.6}
R0 = CATCHING["beta"] * N / CATCHING["gamma"]
ATTACK = caught(**CATCHING) / N

EIGENVALUES = Eigenvalues(
    ["-nu", "-gamma"],
    names=NAMES,
    slips={
        "Those are the slopes. λ is only what multiplies S, or I.": ["-nu*S", "-gamma*I"],
        "Leave out βSI first, from both equations.": ["-beta*I - nu", "beta*S - gamma"],
        "Leave βSI out of I′ too.": ["-nu", "beta*S - gamma"],
        "That is for S = N. Which group holds everyone at the equilibrium?": [
            "-nu",
            "beta*N - gamma",
        ],
        "Leave out only βSI. Each equation still has one term.": ["0", "0"],
    },
)


class AtLeast(Number):
    """A lower limit: nothing below the right answer is right, however close."""

    def same(self, value: float, target: float) -> bool:
        return value >= target and super().same(value, target)


def rate_needed(kind: type[Number], just_short: float) -> Number:
    return kind(
        NU_NEEDED,
        decimals=2,
        unit="per day",
        bound=">",
        slips={
            "The peak is then still just over the line. Read its height in the caption.": just_short,
            "That is the hospital's limit on I. The question asks for ν.": CAPACITY,
            "That is enough, but a slower clinic would do. Lower ν a step at a time.": NU,
        },
        otherwise="Test it: is the peak under 0.5 with your ν, and over it with 0.01 less?",
    )


FLATTEN = Question(
    "6b",
    "The vaccination rate that flattens the peak",
    rate_needed(Number, NU_NEEDED - 0.006),
    hints=[
        "The caption gives the height of the peak. Raise ν until that drops under 0.5.",
        "Click the slider, and the arrow keys move it by 0.01 at a time.",
    ],
    remark="The peak is lower, and also earlier: day 3.5 against day 4.0. I peaks when S has fallen to γ/β, and the vaccine helps it to get there.",
    since=2,
)

# In the order of the worksheet. THIRD_EDITION, at the end, has their numbers there.
QUESTIONS = [
    Question(
        "1a",
        "The equations with vaccination",
        Row(
            dict(zip(["S'", "I'", "R'"], slopes(), strict=True)),
            names=NAMES,
            slips={
                "Those are the old slopes. Where does ν come in?": slopes("0", "0"),
                "The vaccinated leave S. Where do they arrive?": slopes(enter_R="0"),
                "The vaccinated arrive in R. Which group do they leave?": slopes(leave_S="0"),
                "The vaccine does not make anyone infectious.": slopes(enter_R="0", enter_I="nu*S"),
                "Check the signs: which group loses these people?": slopes("-nu*S", "-nu*S"),
                "R gains just the people whom S loses.": slopes(enter_R="nu*R"),
                A_NUMBER: slopes("nu", "nu"),
                EVERYONE: slopes("nu*N", "nu*N"),
                MEETING: slopes("nu*S*I", "nu*S*I"),
            },
        ),
        points=2,
        hints=[
            "A vaccinated person can neither catch the disease nor pass it on. Which group is that?",
            "An arrow takes its flow away from one slope and adds it to another.",
            "Try numbers: with 200 susceptible people and ν = 0.1, how many are vaccinated in a day? Now say it in letters.",
        ],
        remark="I′ looks just as it did. The vaccine acts on I only by making S smaller.",
    ),
    Question(
        "1b",
        "The slope of the total",
        Formula(
            "0",
            names=NAMES,
            where={"N": "S + I + R"},
            working=dict(zip(["S'", "I'", "R'"], slopes(), strict=True)),
            in_terms_of=NAMES,
            slips={
                "The vaccinated leave S, but do they leave the town?": "-nu*S",
                "The vaccinated join R, but are they new to the town?": "nu*S",
                "That is the total itself. The question asks for its slope.": "S + I + R",
            },
            otherwise="Follow each flow: which slope loses it, and which gains it?",
        ),
        hints=[
            "N = S + I + R, so N′ = S′ + I′ + R′.",
            "Add your three formulas. −βSI in S′ cancels βSI in I′. What else cancels?",
        ],
        remark="So N is still constant: vaccination only moves people between groups.",
        uses=["1a"],
        redo=sum,
    ),
    Question(
        "2",
        "The model as flows",
        Flows(
            with_arrow("S -> R"),
            slips={
                "That arrow points backwards. Which group do the vaccinated leave?": with_arrow(
                    "R -> S"
                ),
                "A group for the vaccinated is a fair idea, but here keep to S, I and R.": with_arrow(
                    "S -> V"
                ),
                "The vaccinated stay in the town. Which group do they join?": with_arrow("S ->"),
                A_NUMBER: with_arrow("S -> R", "nu"),
                EVERYONE: with_arrow("S -> R", "nu*N"),
                MEETING: with_arrow("S -> R", "nu*S*I"),
            },
        ),
        hints=[
            "The arrow starts at the group whose slope lost a term, and ends at the one that gained it.",
            "Copy the pattern of the line above it. The flow is your new term, in quotes and with no minus sign.",
        ],
        remark="These arrows give the equations of question 1a.",
    ),
    Question(
        "3a",
        "The equilibria",
        Equilibria(
            ["(0, 0, N)"],
            names="beta gamma nu",
            slips={
                "That was so without a vaccine. If I = 0 and S > 0, is S′ still zero?": ["I = 0"],
                "If everyone is susceptible, the clinic has work to do. Is S′ zero there?": [
                    "(N, 0, 0)"
                ],
                "Every slope is zero there, but the groups must add up to N.": ["(0, 0, 0)"],
                "That is for a town of 3 thousand. Use the letter N for the total.": [(0, 0, N)],
                "That is for our town. Use the letter N for the total.": [(0, 0, 1000 * N)],
                "You have R. Now give the values of S and I too.": ["R = N"],
                "S = 0 makes S′ zero. What else is needed to make I′ zero?": ["S = 0"],
                "Both make every slope zero. But could a real town be in each? Look at the signs.": [
                    "(0, 0, N)",
                    "S = gamma/beta, I = -nu/beta",
                ],
                "Could a town be in that state? Try the other factor of S′.": [
                    "S = gamma/beta, I = -nu/beta"
                ],
            },
        ),
        points=2,
        hints=[
            "A product is zero only if one of its factors is. Which factor of S′ can be zero?",
            "Find S from S′ = 0, put it into I′ = 0, and then use S + I + R = N.",
        ],
        remark="A whole line of equilibria has shrunk to one point, where everyone is immune.",
    ),
    Question(
        "3b",
        "Why sympy's other solution is thrown out",
        Words(
            "β and ν are positive, so this solution has a negative number of infectious\n"
            "people. It comes from the factor βI + ν in S' = −(βI + ν)S. In a real town\n"
            "I ≥ 0, so βI + ν is at least ν and is never zero. sympy was not told that the\n"
            "letters count people."
        ),
        points=2,
        hints=[
            "β and ν are both positive. What does I count?",
            "Take the factor S out of S′. In a real town, can what is left be zero?",
        ],
    ),
    Question(
        "eigenvalues",
        "The eigenvalues",
        EIGENVALUES,
        hints=[
            "Without βSI, S′ is a constant times S, and I′ is a constant times I.",
            "For example, y′ = −3y has λ = −3. What multiplies S in your S′, and I in your I′? Keep the signs.",
        ],
        remark="Both are negative, so the equilibrium is stable, whatever β is. With almost nobody left to infect, even a very catching disease dies out.",
        uses=["1a"],
        redo=rates_at_rest,
        since=3,
    ),
    Question(
        "5a",
        "Predict: the final R and the number ill",
        Choice(
            "C",
            {
                "A": "Fewer fell ill, but R ended larger: it now holds the vaccinated too.",
                "B": "Fewer fell ill, but R ended larger: those who would have stayed in S for ever were vaccinated.",
                "D": "R ended larger, but only because it holds the vaccinated. A smaller S means fewer infections.",
            },
            options={
                "A": "a smaller final $R$, and fewer people ill",
                "B": "the same final $R$, and fewer people ill",
                "C": "a larger final $R$, and fewer people ill",
                "D": "a larger final $R$, and more people ill",
            },
        ),
        hints=[
            "Who is counted in R now?",
            "Think of the people who would never have caught it. Where do they end up?",
        ],
        remark="R now holds the vaccinated too, so it no longer says how many were ill.",
        prediction=True,
    ),
    Question(
        "5b",
        "The final R without and with the vaccine",
        Row(
            {"R_without": ILL_WITHOUT, "R_with": ILL + VACCINATED},
            decimals=2,
            unit="thousand people",
            slips={
                "Those are the values of S. Read R.": [N - ILL_WITHOUT, 0],
                "Give the value with no vaccine first.": [N, ILL_WITHOUT],
                "Those are numbers of people. Give them in thousands.": [
                    round(1000 * ILL_WITHOUT),
                    1000 * N,
                ],
            },
            otherwise="Check the slider, then read R on the last day from the caption.",
        ),
        hints=[
            "The caption gives S, I and R on the last day. Keep β at 0.3.",
            "Read R with ν at 0. Then set ν to 0.2, and read it again.",
        ],
        remark="The town ends at (1.343, 0, 1.657) without the vaccine, and at (0, 0, 3) with it. With any ν > 0, the path heads for that same corner.",
    ),
    replace(FLATTEN, id="flatten", kind=rate_needed(AtLeast, NU_NEEDED - 0.005), since=3),
    Question(
        "sooner",
        "Predict: the same doses, given beforehand",
        Choice(
            "B",
            {
                "A": "About half as many fell ill. Enough people were left in S for the first cases to pass it on.",
                "C": f"About half as many fell ill. {SOONER}",
                "D": f"About half as many fell ill, although the clinic had stopped. {SOONER}",
            },
            options={
                "A": "only those first 0.1",
                "B": "roughly halved",
                "C": "about the same",
                "D": "larger",
            },
        ),
        hints=[
            "Any honest guess earns the point. Type its letter between the quotes.",
            "How many people can each of the first cases infect, under each plan?",
        ],
        remark=SOONER,
        prediction=True,
        since=3,
    ),
    Question(
        "ill_before",
        "How many fall ill when the doses come beforehand",
        Number(
            ill_after(DOSES),
            decimals=2,
            unit="thousand people",
            slips={
                "Those go on to catch it. Add the first cases.": ill_after(DOSES)
                - SECOND_START["I"],
                "That is with no vaccine. Take the vaccinated out of S(0).": ill_after(0),
                "The first cases are not in S(0) either. Take the doses from 2.9.": ill_after(
                    DOSES - SECOND_START["I"]
                ),
                "The doses are the people who leave S. How many stay in it?": ill_after(
                    SECOND_START["S"] - DOSES
                ),
                "That is with the doses given during the outbreak.": DURING.final["R"],
            },
            otherwise="Check your S(0). The rates and I(0) are as in the example.",
        ),
        hints=[
            "Vaccinating beforehand changes only the start. Which group loses 1.82?",
            "Copy the right side of the example's second line, with a smaller S.",
        ],
        remark="Given during the outbreak, these doses spare 1.65 thousand people. Given before it, they spare 2.26 thousand.",
        since=3,
    ),
    Question(
        "7a",
        "The herd-immunity threshold",
        Formula(
            "1 - 1/R0",
            bound=">",
            where={"R0": "beta*N/gamma"},
            in_terms_of="R0",
            slips={
                LEFT: "1/R0",
                "Test it: a larger R₀ should need a larger p.": "1 - R0",
                "Only the 1 is divided there. Put brackets round everything that you divide.": "R0 - 1/R0",
                "That is a number of people. Give a fraction of the town.": "N*(1 - 1/R0)",
                "You have lost the N in S(0) = (1 − p)N.": "1 - gamma/beta",
                **start_for_total("1 - gamma/(beta*S0)"),
            },
        ),
        points=2,
        hints=[
            "I′ = (βS − γ)I, so you need βS(0) = γ.",
            "Put in S(0) = (1 − p)N and divide by γ. Look for R₀ in what you get, then solve for p.",
        ],
        remark="For R₀ = 2, half the town is enough. For R₀ = 15, as is often quoted for measles, it takes 93 %.",
    ),
    Question(
        "overshoot",
        "The overshoot",
        overshoot(SECOND_ATTACK, SECOND_R0),
        hints=[
            "Find two percentages of the town: all who fall ill, and those needed for herd immunity.",
            "The first is 100 × 2.829 / 3. The second comes from your formula for p, with R₀ = 3.",
        ],
        remark="Illness passes herd immunity at 66.7 %, but runs on to 94.3 %.",
        uses=["7a"],
        redo=lambda herd: 100 * (SECOND_ATTACK - in_numbers(herd, SECOND_TOWN)),
        since=3,
    ),
]

# Only notebooks of the first two editions ask these.
EARLIER = [
    FLATTEN,
    Question(
        "4a",
        "The eigenvalues",
        EIGENVALUES,
        hints=[
            "Without βSI, S′ is a constant times S, and I′ is a constant times I.",
            "For example, y′ = −3y has λ = −3. What multiplies S in your S′, and I in your I′? Keep the signs.",
        ],
        remark="One is the rate at which S empties, and the other the rate at which I does.",
    ),
    Question(
        "4b",
        "Whether the equilibrium is stable",
        Choice(
            "A",
            {
                "B": "Does β appear in your eigenvalues? Who is left to infect?",
                "C": "Only the signs of the eigenvalues matter, not which is larger.",
                "D": "What sign must an eigenvalue have for a nudge to grow? Look at yours.",
            },
            options={
                "A": r"stable, whatever the value of $\beta$",
                "B": r"stable only if $\beta N$ is less than $\gamma$",
                "C": r"stable only if $\nu$ is greater than $\gamma$",
                "D": "never stable",
            },
        ),
        hints=[
            "ν and γ are positive. What signs do your eigenvalues have?",
            "A nudge changes like e^(λt). For each of your eigenvalues λ, does that grow or shrink?",
        ],
        remark="With almost nobody left to infect, even a very catching disease dies out.",
    ),
    Question(
        "6",
        "How many the vaccine spared",
        Number(
            ILL_WITHOUT - ILL,
            decimals=2,
            unit="thousand people",
            slips={
                "That is everyone who was vaccinated. Many would have escaped anyway.": VACCINATED,
                "That is how many still fell ill. Compare it with no vaccine.": ILL,
                "That is the change in R, which includes the vaccinated.": N - ILL_WITHOUT,
                "Count the first 0.5 in both totals, or in neither.": ILL_WITHOUT
                - ILL
                + START["I"],
            },
            otherwise="Find how many are ever ill without the vaccine, and with it.",
        ),
        hints=[
            "With no vaccine, everyone who ends in R has been ill.",
            "Start from your final R with no vaccine, and take away those ever ill with it.",
        ],
        remark="R is larger, yet fewer fell ill. It took 3.5 doses to spare each person, since most would have escaped anyway.",
        uses=["5b"],
        redo=lambda R: R[0] - ILL,
    ),
    Question(
        "7b",
        "The overshoot",
        overshoot(ATTACK, R0),
        hints=[
            "Find two percentages of the town: all who catch it, and those needed for herd immunity.",
            "The first is 100 × 2.677 / 3. The second comes from question 7a, with R₀ = 2.5.",
        ],
        remark="Vaccinating 60 % beforehand would have spared almost everyone. Illness passes the same 60 %, but runs on to 89 %.",
        uses=["7a"],
        redo=lambda herd: 100 * (ATTACK - in_numbers(herd, CATCHING)),
    ),
]


def team_questions(
    N: int, beta: float, gamma: float, works: float, reached: float
) -> list[Question]:
    def herd(beta: float) -> float:
        return 1 - gamma / (beta * N)

    def ill(immune: float) -> float:
        return caught(N, beta, gamma, immune)

    def ill_from(formula: Expr, needed: float) -> float:
        """The outbreak with a perfect vaccine, if the student's coverage was for one."""
        forgot_works = abs(needed - in_numbers(formula, town)) <= 0.001
        return ill(reached if forgot_works else immune)

    town = {"N": N, "beta": beta, "gamma": gamma}
    immune = works * reached
    from_class_start = final_size(
        {"S": N * (1 - immune), "I": SECOND_START["I"]}, {"beta": beta, "gamma": gamma}
    )
    coverage, outbreak = [
        Question(
            "8a",
            "The coverage that the team's town needs",
            Number(
                herd(beta) / works,
                decimals=3,
                unit="fraction",
                bound=">",
                slips={
                    PERFECT: herd(beta),
                    "A vaccine that sometimes fails must go to more people, not fewer.": herd(beta)
                    * works,
                    "You started from the fraction that may stay susceptible. How many must be immune?": (
                        1 - herd(beta)
                    )
                    / works,
                    **beta_over_n(lambda beta: herd(beta) / works, beta, N),
                },
                otherwise="Test it: with that fraction vaccinated, does βS(0) equal γ?",
            ),
            points=2,
            hints=[
                "Find R₀ from `team_beta`, `team_N` and `team_gamma`. Your formula for p then gives the fraction that must be immune.",
                "If a fraction c is vaccinated, then c × works is immune. Which c makes that just enough?",
            ],
            remark=f"Only {100 * herd(beta):.0f} % must be immune. More must get the vaccine, because it fails in some of them.",
            uses=["7a"],
            redo=lambda formula: in_numbers(formula, town) / works,
        ),
        Question(
            "8b",
            "The outbreak when too few are vaccinated",
            Number(
                ill(immune),
                within=0.01,
                unit="thousand people",
                slips={
                    PERFECT: ill(reached),
                    "A number from class seems to be left in. Here I(0) is 0.001, not 0.1, and β and γ are your own town's.": from_class_start,
                    "That is with no vaccine. Take the immune out of S(0).": ill(0),
                    NO_OUTBREAK: caught(1, beta, gamma, immune),
                    "That is how many are still susceptible at the start. Some escape.": N
                    * (1 - immune),
                    "Those are the rates from class. Use your own town's β and γ.": caught(
                        N, immune=immune, **SECOND_RATES
                    ),
                    "Those are the rates of another town. Use your own β and γ.": caught(
                        N, CATCHING["beta"], CATCHING["gamma"], immune
                    ),
                    "That is a number of people. Give it in thousands.": 1000 * ill(immune),
                },
                otherwise="Check that I(0) is 0.001. Then print your S(0) and your rates, and check each against your team's numbers.",
            ),
            points=2,
            hints=[
                "Work out S(0), then call `sk.final_size` as in class.",
                "The fraction `works * reached` of the town is immune. S(0) is the rest of `team_N`, less the one case.",
            ],
            remark="Short of herd immunity there is still an outbreak, but a smaller one.",
        ),
    ]
    followed_through = replace(outbreak, id="too_few", uses=["7a", "8a"], redo=ill_from, since=3)
    return [coverage, outbreak, followed_through]


# The number that each question has in the worksheet, and its id in this key.
THIRD_EDITION = {
    "1a": "1a",
    "1b": "1b",
    "2": "2",
    "3a": "3a",
    "3b": "3b",
    "4": "eigenvalues",
    "5a": "5a",
    "5b": "5b",
    "6": "flatten",
    "7a": "sooner",
    "7b": "ill_before",
    "8a": "7a",
    "8b": "overshoot",
    "9a": "8a",
    "9b": "too_few",
}

KEY = Key(
    "vaccination",
    "Vaccination",
    sorted(QUESTIONS + EARLIER, key=lambda question: question.id),  # as earlier editions count
    choices={
        "N": [4, 5, 6],
        "beta": [0.13, 0.14, 0.16],
        "gamma": [0.2, 0.24],
        "works": [0.82, 0.85, 0.9],
        "reached": [0.3, 0.35, 0.4],
    },
    team_questions=team_questions,
    editions={3: THIRD_EDITION},
)
