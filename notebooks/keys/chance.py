"""Worksheet 08: Chance."""

import numpy as np
import sympy as sp
from scipy.optimize import brentq

from sirkit.worksheet import Choice, Formula, Function, Key, Number, Question, Words

S0, N, BETA, GAMMA = 199, 200, 0.0025, 0.2
RUNS, SMALL = 2000, 50
BY_RATES = {"R0": "beta*N/gamma", "p": "gamma/(beta*N + gamma)"}
NO_S = "Infections happen at the rate βSI. Did you leave out S, or divide β by N?"


def events_a_day(beta: float = BETA, S: int = S0) -> float:
    """The rate of all events while one person is infectious."""
    return beta * S + GAMMA


def chance_of_infection(S: float, I: float, beta: float, gamma: float) -> float:
    return beta * S * I / (beta * S * I + gamma * I)


def fewer_than(size: int) -> float:
    """The exact probability that fewer than `size` villagers ever fall ill."""
    over = 0.0  # the chance that the outbreak has ended so far
    reach = {1: 1.0}  # the chance of arriving at this S with each value of I
    for S in range(S0, N - size, -1):
        infects = chance_of_infection(S, 1, BETA, GAMMA)  # the same for every I
        onward = {}
        here = 0.0  # the chance of passing through this S and I
        for I in range(max(reach), 0, -1):
            here += reach.get(I, 0)
            onward[I + 1] = here * infects
            here *= 1 - infects  # a recovery leads to the next I down
        over += here
        reach = onward
    return over


def in_R0(formula: sp.Expr) -> sp.Expr:
    """An earlier answer, with R₀ in place of p and of the rates."""
    R0 = sp.Symbol("R0")
    return sp.factor(formula.subs({"p": 1 / (1 + R0), "beta": R0, "N": 1, "gamma": 1}))


def other_solution(right_side: sp.Expr) -> sp.Expr:
    q = sp.Symbol("q")
    (other,) = (root for root in sp.solve(right_side - q, q) if root != 1)
    return in_R0(other)


def R0_needed(dies_out: sp.Expr, I0: int, target: float) -> float:
    """The largest R₀ at which a formula for the chance of dying out gives the target."""
    gap = sp.lambdify(sp.Symbol("R0"), in_R0(dies_out.subs("I0", I0)) - target)
    tries = np.geomspace(0.01, 100, 200)
    last = np.flatnonzero(np.diff(np.sign(gap(tries))))[-1]
    return brentq(gap, tries[last], tries[last + 1])


QUESTIONS = [
    Question(
        "1",
        "A hundredth of a case in the equations",
        Choice(
            "C",
            {
                "A": "Look beyond day 20. The sign of I′ = (βS − γ)I does not depend on how small I is, so even a hundredth of a person grows.",
                "B": "Just about as many fell ill from either start. A smaller start only needs longer to grow.",
            },
            options={
                "A": "no epidemic",
                "B": "an epidemic with about a hundredth as many cases",
                "C": "much the same epidemic, but later",
            },
        ),
        hints=[
            'Any guess earns the point. Type its letter between the quotes, as in `"A"`.',
            "Think about I′ = (βS − γ)I when I is small.",
        ],
        prediction=True,
        remark="In the equations, even a hundredth of a person starts an epidemic. Something is missing.",
    ),
    Question(
        "2a",
        "The average wait for the first event",
        Number(
            1 / events_a_day(),
            decimals=2,
            unit="days",
            slips={
                "That is the number of events a day. How long is it between them?": events_a_day(),
                "That is the wait for an infection. A recovery is an event too.": 1 / (BETA * S0),
                "That is the wait for a recovery. An infection is an event too.": 1 / GAMMA,
                "Add the rates, not the waits.": 1 / (BETA * S0) + 1 / GAMMA,
                "That uses the slope I′. Both kinds of event count, so add their rates.": 1
                / (BETA * S0 - GAMMA),
                NO_S: 1 / events_a_day(S=1),
            },
            otherwise="Write down the rate of each kind of event before you combine them.",
        ),
        hints=[
            "Work out the two rates, βSI and γI. How many events a day is that in all?",
            "Infections come at 0.0025 × 199 × 1 a day. Add the recoveries, then do as with the buses.",
        ],
        remark="With more people infectious, the events come much faster.",
    ),
    Question(
        "2b",
        "The probability that the first event is a recovery",
        Number(
            GAMMA / events_a_day(),
            decimals=3,
            unit="fraction",
            slips={
                "That is the probability of an infection.": 1 - GAMMA / events_a_day(),
                "That is the rate of recoveries. What share of all events are they?": GAMMA,
                "Divide by the rate of all events, not just of infections.": GAMMA / (BETA * S0),
                "Only 199 people can catch it, not all 200.": GAMMA / events_a_day(S=N),
                NO_S: GAMMA / events_a_day(S=1),
            },
            otherwise="Test it: with the probability of an infection, it must add up to 1.",
        ),
        hints=[
            "Red buses were 3 out of every 5. What share of the events are recoveries?",
            "Divide the rate of recoveries by the total rate that you found for question 2a.",
        ],
        remark="In the equations, by contrast, I is certain to rise at first.",
        uses=["2a"],
        redo=lambda wait: GAMMA * wait,
    ),
    Question(
        "3",
        "The probability of an infection, as a function",
        Function(
            chance_of_infection,
            probes=[(150, 30, 0.0025, 0.2), (199, 1, 0.0025, 0.2), (7, 3, 0.04, 0.6)],
            slips={
                "That is the probability of a recovery.": lambda S, I, beta, gamma: (
                    gamma / (beta * S + gamma)
                ),
                "That is the rate of infections. What share of all events are they?": lambda S, I, beta, gamma: (
                    beta * S * I
                ),
                "Divide by the rate of all events, not just of recoveries.": lambda S, I, beta, gamma: (
                    beta * S / gamma
                ),
                "Put brackets round everything that you divide by.": lambda S, I, beta, gamma: (
                    beta * S * I / beta * S * I + gamma * I
                ),
                "Every infectious person can recover, so that rate needs an I.": lambda S, I, beta, gamma: (
                    beta * S * I / (beta * S * I + gamma)
                ),
            },
        ),
        hints=[
            "It is the rate of infections as a share of the rate of all events.",
            "The line begins `return beta * S * I / (`. Put the total rate in the brackets.",
        ],
        remark="The factor I cancels, so only the fall in S changes this probability.",
    ),
    Question(
        "4a",
        "Predict: the final sizes in many villages",
        Choice(
            "B",
            {
                "A": "Many are, but look at the left of the histogram. If the first few cases recover soon, the outbreak is over.",
                "C": "The middle of the histogram is nearly empty. Once dozens are infectious, luck hardly ever stops the outbreak.",
                "D": "The average is well below it, but look at the histogram: hardly any village is near that average.",
            },
            options={
                "A": "bunched round the number that the equations give",
                "B": "mostly either very small or very large",
                "C": "spread evenly from 1 to 200",
                "D": "bunched round a number well below that of the equations",
            },
        ),
        hints=[
            'Any guess earns the point. Type its letter between the quotes, as in `"A"`.',
            "Imagine the first few events in one village, and then in another.",
        ],
        prediction=True,
        remark="An outbreak either dies out among its first few cases, or grows too large for luck to stop it.",
    ),
    Question(
        "4b",
        "The fraction of outbreaks that stay small",
        Number(
            fewer_than(SMALL),
            within=0.04,
            unit="fraction",
            slips={
                "That is a number of runs. What fraction of all the runs is it?": round(
                    RUNS * fewer_than(SMALL), -2
                ),
                "That is the fraction in the right-hand hump.": 1 - fewer_than(SMALL),
                "That is about the fraction that stop at one case. Others stop at two, three or more.": fewer_than(
                    2
                ),
            },
            otherwise="How many runs are to the left of 50, and out of how many?",
        ),
        hints=[
            "Add up the heights of the bars to the left of 50.",
            f"That gives a number of runs. Divide it by the {RUNS} runs in all.",
        ],
        remark="The histogram has two humps, and the equations know only about the right-hand one.",
    ),
    Question(
        "5a",
        "An equation for the chance of dying out",
        Formula(
            "p + (1 - p)*q**2",
            where={"R0": "1/p - 1"},
            slips={
                "After an infection there are two chains, and both must die out.": "p + (1 - p)*q",
                "One chain and the other must die out. Does that call for adding?": "p + (1 - p)*2*q",
                "p is the probability of a recovery, not of an infection.": "1 - p + p*q**2",
                "There are two chains only if an infection comes first. How likely is that?": "p + q**2",
                "The chain also ends if the first event is a recovery.": "(1 - p)*q**2",
                "A chain dies out in one way or the other, never both. Which rule is that?": "p*(1 - p)*q**2",
                "If the recovery comes first, no chain is left to die out.": "p*q + (1 - p)*q**2",
            },
        ),
        points=2,
        hints=[
            "Each row of the table is one way to die out. Multiply along each row, then add the rows.",
            "An infection comes first with probability 1 − p. Then there are two chains, each with its own q.",
            "It begins q = p + (1 − p) × …, and ends with the probability that two chains both die out.",
        ],
    ),
    Question(
        "5b",
        "The chance that one chain dies out",
        Formula(
            "1/R0",
            where=BY_RATES,
            in_terms_of="R0",
            slips={
                "That is the value for the village. Give a formula in R₀.": "2/5",
                "That solves it, but the question asks for the other solution.": "1",
                "That is p, the chance of stopping at the very first event.": "1/(R0 + 1)",
                "That is the chance that the chain does not die out.": "1 - 1/R0",
                "With R₀ above 1, that could not be a probability.": "R0",
            },
        ),
        points=2,
        hints=[
            "Bring everything to one side. It is a quadratic in q, and q − 1 is a factor.",
            "The two solutions of aq² + bq + c = 0 multiply to c/a, and one is 1. Then put in p = 1/(1 + R₀).",
        ],
        remark="For the village, 1/R₀ = 0.4. Compare that with the histogram. If R₀ ≤ 1 the smaller solution is 1, and every chain dies out.",
        uses=["5a"],
        redo=other_solution,
    ),
    Question(
        "5c",
        "The chance that several chains all die out",
        Formula(
            "(1/R0)**I0",
            where=BY_RATES,
            working={"q": "1/R0"},
            slips={
                "That is true. Now put in your q from question 5b.": "q**I0",
                "That adds the probabilities. Every one of the chains must die out.": "I0/R0",
                "That is for one chain. There are I(0) of them.": "1/R0",
                "That is the chance of an epidemic.": "1 - (1/R0)**I0",
                "That is the chance that every chain takes off.": "(1 - 1/R0)**I0",
                "Each chain brings another factor of q. What does repeated multiplying give?": "1/(R0*I0)",
            },
        ),
        hints=[
            "Each traveller starts a chain, and all the chains must die out.",
            "For two travellers, multiply your answer to 5b by itself. Write a power with `**`.",
        ],
        remark="Each extra traveller makes a lucky escape R₀ times less likely.",
        uses=["5b"],
        redo=lambda q: in_R0(q) ** sp.Symbol("I0"),
    ),
    Question(
        "6",
        "How the scatter falls as N grows",
        Choice(
            "D",
            {
                "A": "Look at N = 800. Has the scatter fallen to a tenth there?",
                "B": "That supposes that four times the people give a quarter of the scatter. Do they?",
                "C": "That is little more than 3,200. How far has the scatter fallen there?",
            },
            options={
                "A": "600",
                "B": "2,000",
                "C": "4,000",
                "D": "20,000",
            },
        ),
        hints=[
            "Each plot has four times the people of the one before. What does that do to the scatter?",
            "Four times the people roughly halves it. What would nine times do? And what gives a tenth?",
        ],
        remark="The scatter shrinks like 1/√N, so the runs close in on the equations.",
    ),
    Question(
        "7",
        "What one small outbreak shows",
        Words(
            "Early on, what counts is the number of infectious people, not the size of the\n"
            "city. With R₀ = 2.5, a single case still dies out early about 1/R₀ = 40 % of\n"
            "the time, so one small outbreak does not show that R₀ is below 1. The next\n"
            "case could start an epidemic. The equations can be trusted while many people\n"
            "are infectious, because their good and bad luck then averages out."
        ),
        points=2,
        hints=[
            "For a given R₀, does your answer to question 5b depend on N?",
            "The town of 3,200 began with 320 infectious people. How many did the city begin with?",
        ],
    ),
]


def team_questions(R0: float, I0: int, target: float) -> list[Question]:
    def to_vaccinate(q: float) -> float:
        """The fraction that makes each chain die out with probability q."""
        return 1 - 1 / (R0 * q)

    return [
        Question(
            "8a",
            "The chance of an epidemic in the team's city",
            Number(
                1 - R0**-I0,
                decimals=3,
                unit="fraction",
                slips={
                    "That is the chance that it dies out.": R0**-I0,
                    "That is for one traveller.": 1 - 1 / R0,
                    "That is the chance that every chain takes off. One is enough.": (1 - 1 / R0)
                    ** I0,
                },
                otherwise="Work out the chance that every chain dies out first, with your team's numbers.",
            ),
            hints=[
                "Either the outbreak dies out early or there is an epidemic, so the two probabilities add up to 1.",
                "Put your numbers into your formula from question 5c, and take the result from 1.",
            ],
            uses=["5c"],
            redo=lambda dies_out: 1 - in_R0(dies_out).subs({"I0": I0, "R0": R0}),
        ),
        Question(
            "8b",
            "The fraction to vaccinate",
            Number(
                to_vaccinate(target ** (1 / I0)),
                decimals=3,
                unit="fraction",
                bound=">",
                slips={
                    "That makes dying out certain. Fewer are enough for the target.": to_vaccinate(
                        1
                    ),
                    "That is for one traveller. All the chains must die out.": to_vaccinate(target),
                    "To undo a power, take a root.": to_vaccinate(target**I0),
                    "Put brackets round the whole power, as in `32 ** (1 / 5)`.": to_vaccinate(
                        target / I0
                    ),
                    "That is the q that each chain needs. Now find v.": target ** (1 / I0),
                    "That is the fraction left susceptible.": 1 - to_vaccinate(target ** (1 / I0)),
                },
                otherwise="Test it: with your v, does the chance of dying out equal the target?",
            ),
            points=2,
            hints=[
                "All I(0) chains must die out, so q to the power I(0) must equal the target.",
                "So q is `team_target ** (1 / team_I0)`. By question 5b, what value of R₀ gives that q?",
                "Set that value equal to (1 − v) times your team's R₀, and solve for v.",
            ],
            remark="That is short of 1 − 1/R₀, so an epidemic is still possible.",
            uses=["5c"],
            redo=lambda dies_out: 1 - R0_needed(dies_out, I0, target) / R0,
        ),
    ]


# Each question's number in the notebook, and its id in this key.
EDITION_3 = {
    "1": "1",
    "2a": "2a",
    "2b": "2b",
    "3": "3",
    "4a": "4a",
    "4b": "4b",
    "5a": "5a",
    "5b": "5b",
    "5c": "5c",
    "6": "6",
    "7": "7",
    "8a": "8a",
    "8b": "8b",
}

KEY = Key(
    "chance",
    "Chance",
    QUESTIONS,
    choices={
        "R0": [1.6, 1.8, 2.3, 2.4, 2.6, 2.8, 3.2],
        "I0": [2, 3, 4],
        "target": [0.7, 0.75, 0.85, 0.9],
    },
    team_questions=team_questions,
    editions={3: EDITION_3},
)
