"""Worksheet 09: Build your own model."""

import math
from collections.abc import Callable

import numpy as np
import sympy as sp

from lessonkit.checking.answers import Plain
from lessonkit.formulas.tokens import Unreadable
from sirkit import models
from sirkit.keys._slips import beta_over_n
from sirkit.maths.run import Run
from sirkit.maths.threshold import final_size
from sirkit.worksheet import Choice, Flows, Formula, Inequality, Key, Number, Question, Row, Words

N = 1000
START = {"S": 990, "I": 10, "R": 0}
BETA = 0.0003
GAMMA = 0.1
XI = 0.01
MU = 0.002
SWEPT_BETAS = {"first": 0.0001, "second": 0.0002, "third": 0.0003}
SIR = dict(models.sir.flows)
SIRS = dict(models.sirs.flows)
SEIR = dict(models.seir.flows)
LIFE = dict(models.births_and_deaths.flows)
R0 = {"R0": "beta*N/gamma"}
ENDEMIC = R0 | {"S_star": "gamma/beta"}
LEVEL = "xi*(N - gamma/beta)/(gamma + xi)"


def without(flows: dict[str, str], *arrows: str) -> dict[str, str]:
    """The flows, with these arrows left out."""
    return {arrow: flow for arrow, flow in flows.items() if arrow not in arrows}


def endemic_level(beta: float = BETA, xi: float = XI) -> float:
    """The endemic I when immunity fades."""
    return xi * (N - GAMMA / beta) / (GAMMA + xi)


def steady_S(flows: dict[str, sp.Expr]) -> sp.Expr:
    """The S at which a student's flows into I balance their flows out of it."""
    into = sum(flow for arrow, flow in flows.items() if arrow.endswith("→ I"))
    out_of = sum(flow for arrow, flow in flows.items() if arrow.startswith("I →"))
    (S,) = sp.solve(into - out_of, sp.Symbol("S"))
    return S


def ever_ill(beta: float, gamma: float = GAMMA) -> float:
    """The final R of the plain SIR model."""
    return START["I"] + final_size(START, {"beta": beta, "gamma": gamma})


def run_to(day: float, beta: float) -> Run:
    return models.sir.solve(START, {"beta": beta, "gamma": GAMMA}, until=day)


def sweep(result: Callable[[float], float]) -> dict[str, float]:
    """The result for each β of the student's sweep."""
    return {name: result(beta) for name, beta in SWEPT_BETAS.items()}


class Sweep(Row):
    """A list that a loop fills. If it has the wrong length, the loop is at fault."""

    def place(self, given: Plain) -> dict[str, Plain]:
        if isinstance(given, list) and len(self.parts(given)) != len(self.entries):
            raise Unreadable(
                f"Your list should have {len(self.entries)} numbers, but it has {len(given)}."
                " Put `ever_ill = []` above the `for` line, and indent `ever_ill.append(...)`"
                " under it, so that it runs once for each β. Is the name `totals` still there?"
            )
        return super().place(given)


def spiral() -> complex:
    """The eigenvalue a + b√−1 at the endemic equilibrium with births and deaths."""
    S = (GAMMA + MU) / BETA
    I = MU * (N - S) / (GAMMA + MU)
    jacobian = np.array([[-BETA * I - MU, -BETA * S], [BETA * I, 0]])
    return complex(max(np.linalg.eigvals(jacobian), key=np.imag))


A = spiral().real
B = spiral().imag


def project(id: str, analysis: str, condition: str, since: int) -> Question:
    """The editions differ in the model answer's `analysis`, and the hint's `condition`."""
    return Question(
        id,
        "The team's own model",
        Words(
            "Question: how quickly must cases be isolated to stop an outbreak in our town?\n\n"
            "Model: we add a group Q of isolated people, who infect nobody. Cases are found\n"
            "at a rate κ per day, so I -> Q is κI. They recover as usual, so Q -> R is γQ.\n"
            "Infection and recovery keep the town's rates. Finding a case takes days, so we\n"
            "try κ up to 0.2.\n\n"
            f"Analysis: {analysis}\n\n"
            "Experiment: with κ = 0, 0.1 and 0.2, about 941, 594 and 135 people fall ill.\n"
            "So cases must be found in about 1/κ = 5 days.\n\n"
            "Limits: we assume that every case can be found. If some show no symptoms, the\n"
            "rest must be found sooner."
        ),
        points=10,
        hints=[
            "Start small: one new group or one new arrow. Draw the flow chart on paper first.",
            f"For a threshold, write I′ as (something) × I and ask when the bracket is {condition}. Check it with `mine.reproduction_number()`, and test it on a run.",
            "Write a short paragraph for each row of the rubric.",
        ],
        since=since,
    )


QUESTIONS = [
    Question(
        "1",
        "The flows when immunity fades",
        Flows(
            SIRS,
            slips={
                "That is still the SIR model. Add an arrow for losing immunity.": SIR,
                "ξ is the rate for each immune person. How many of them are there?": SIRS
                | {"R -> S": "xi"},
                "The flow depends on the group that people leave, not the one they join.": SIRS
                | {"R -> S": "xi*S"},
                "1/ξ is how long immunity lasts. The rate is ξ itself.": SIRS | {"R -> S": "R/xi"},
                "Losing immunity does not make you ill. What does it make you?": SIR
                | {"R -> I": "xi*R"},
                "That arrow makes people immune. Which way do they go?": SIR | {"S -> R": "xi*S"},
            },
        ),
        hints=[
            "Which group are immune people in? Which do they join when they can catch it again?",
            "Copy the pattern of recovery: the arrow leaves I, and its flow is the rate γ times the size of that group.",
        ],
        remark="People now go round from S to I to R to S, so this is called the SIRS model.",
    ),
    Question(
        "2a",
        "The endemic S when immunity fades",
        Formula(
            "gamma/beta",
            names="xi",
            where=R0,
            working={"I": LEVEL},
            in_terms_of="beta gamma xi",
            slips={
                "That is upside down. S is a number of people.": "beta/gamma",
                "Our β is already per person, so no N is needed.": "gamma*N/beta",
                "That is the disease-free equilibrium. Here I is not zero.": "N",
                "The new arrow does not touch I, so ξ is not in I′.": "(gamma + xi)/beta",
                "That is its value in our town. Give it in letters, for any rates.": f"{GAMMA}/{BETA}",
            },
        ),
        hints=[
            "Take out the common factor in I′ = βSI − γI.",
            "A product is zero only if one of its factors is, and I is not. Set the other factor to zero.",
        ],
        remark="At that S, each case causes exactly one more.",
    ),
    Question(
        "2b",
        "The endemic I when immunity fades",
        Formula(
            LEVEL,
            where=ENDEMIC,
            working={"S": "gamma/beta", "I": LEVEL, "R": "gamma*(N - gamma/beta)/(gamma + xi)"},
            in_terms_of="N beta gamma xi",
            slips={
                "That is I + R. Use R′ = 0 to share it between them.": "N - gamma/beta",
                "That is R. The question asks for I.": "gamma*(N - gamma/beta)/(gamma + xi)",
                "The total N includes I, as well as S and R.": "xi*(N - gamma/beta)/gamma",
                "The total N includes S, as well as I and R.": "xi*N/(gamma + xi)",
                "That is true, but R is unknown too. Use S + I + R = N to remove it.": "xi*R/gamma",
                "That is true, but R is unknown too. Use R′ = 0 to write it in terms of I.": "N - gamma/beta - R",
                "That is true, but S and R must go. Use question 2a for S, and R′ = 0 for R.": "N - S - R",
                "That is true. Now put in your S from question 2a.": "xi*(N - S)/(gamma + xi)",
                "Put brackets round everything that you divide by.": "xi*(N - gamma/beta)/gamma + xi",
                "N is not divided there. Put brackets round everything that you divide.": "N - gamma/beta/(1 + gamma/xi)",
            },
        ),
        points=2,
        hints=[
            "R′ is the flow into R minus the flow out of it. You know S from question 2a.",
            "Solve R′ = 0 for R. Put that and your S into S + I + R = N, and collect the terms in I.",
        ],
        uses=["2a"],
        redo=lambda S: f"xi*(N - ({S}))/(gamma + xi)",
    ),
    Question(
        "2c",
        "The endemic level in the town",
        Number(
            endemic_level(),
            decimals=1,
            unit="people",
            slips={
                "100 days is how long immunity lasts. The rate ξ is one over that.": endemic_level(
                    xi=1 / XI
                ),
                "That is S. The question asks for I.": GAMMA / BETA,
                "That is R. The question asks for I.": GAMMA * endemic_level() / XI,
                "Use all N people, not just those susceptible at first.": endemic_level()
                - XI * 10 / (GAMMA + XI),
                **beta_over_n(endemic_level, BETA, N),
            },
            otherwise="Test it: with your I, and the R that goes with it, is R′ zero?",
        ),
        hints=[
            "Immunity lasts 1/ξ days, so first find ξ.",
            "Put ξ = 0.01, N = 1000, β = 0.0003 and γ = 0.1 into your formula from question 2b.",
        ],
        remark="The number holds still, but the people change: about six fall ill each day, and six recover.",
        uses=["2b"],
        redo=lambda I: I.subs({"N": N, "beta": BETA, "gamma": GAMMA, "xi": XI}),
    ),
    Question(
        "3",
        "When the endemic equilibrium exists",
        Inequality(
            "beta*N/gamma > 1",
            names="xi",
            where=ENDEMIC,
            in_terms_of="N beta gamma xi",
            slips={
                "β is per person, so the size of the town matters too.": "beta > gamma",
                "In the long run the start is forgotten. Which total is in your formula for I?": "beta*S0 > gamma",
                "That says when I is rising. Use your formula for the endemic I.": "beta*S > gamma",
                "Give the condition for any town, using the letters in your formula for I.": "beta > 0.0001",
                "Does ξ change the sign of your formula for I?": "beta*N > gamma + xi",
            },
        ),
        hints=[
            "An endemic equilibrium needs I > 0. Which part of your formula can be negative?",
            "Every rate is positive, so only a subtraction can make I negative. Say that it does not.",
        ],
        remark="So R₀ > 1, where R₀ = βN/γ is how many one case would infect if all stayed susceptible. How fast immunity fades sets the endemic level, but not whether there is one.",
        uses=["2b"],
        redo=lambda I: f"{I} > 0",
    ),
    Question(
        "4a",
        "The flows with births and deaths",
        Flows(
            LIFE,
            slips={
                "People die in every group, not only in S.": without(LIFE, "I ->", "R ->"),
                "People die in every group, whether or not they are ill.": without(
                    LIFE, "S ->", "R ->"
                ),
                "People die in every group, not only in R.": without(LIFE, "S ->", "I ->"),
                "Immune people die too.": without(LIFE, "R ->"),
                "That has the deaths. Where do the babies go?": without(LIFE, "-> S"),
                "That has the births. Now add the deaths.": without(LIFE, "S ->", "I ->", "R ->"),
                "People in every group have babies, not only those in S.": LIFE | {"-> S": "mu*S"},
                "μ is the birth rate for each person. How many people are there?": LIFE
                | {"-> S": "mu"},
                "Each group loses μ times its own size.": LIFE
                | dict.fromkeys(["S ->", "I ->", "R ->"], "mu*N"),
                "μ is the death rate for each person. How many are in each group?": LIFE
                | dict.fromkeys(["S ->", "I ->", "R ->"], "mu"),
            },
        ),
        points=2,
        hints=[
            "You need four more arrows: one in, and one out of each group.",
            'If a group X lost people at a rate k each, its line would be `"X ->": "k*X",`. Which group do babies enter?',
        ],
        remark="The deaths add up to μ(S + I + R) = μN, just as many as the births.",
    ),
    Question(
        "4b",
        "The S at which I holds steady, with deaths",
        Formula(
            "(gamma + mu)/beta",
            names="N",
            in_terms_of="beta gamma mu",
            slips={
                "Recovery is no longer the only way to leave I.": "gamma/beta",
                "Check a sign: both recovery and death take people out of I.": "(gamma - mu)/beta",
                "That is upside down. S is a number of people.": "beta/(gamma + mu)",
                "Put brackets round everything that you divide.": "gamma + mu/beta",
            },
        ),
        hints=[
            "Write down I′ from your flow chart: the flows into I, minus all the flows out of it.",
            "Take the factor I out of I′, set the rest to zero, and solve for S.",
        ],
        remark="In our town, with μ = 0.002, that is 340 people. With more susceptible people than that, I grows. With fewer, it shrinks.",
        uses=["4a"],
        redo=steady_S,
    ),
    Question(
        "5",
        "Why births and deaths do not cancel",
        Words(
            "They cancel in N, but not in each group. Most who die are immune, and all who\n"
            "are born are susceptible, so S refills. With μ = 0 there is one epidemic. With\n"
            "μ = 0.002, S climbs back past (γ + μ)/β = 340, so I grows again. That wave\n"
            "pushes S below 340, so I falls, and so on. Each wave is smaller than the last,\n"
            "and I settles at an endemic level of about 13 people."
        ),
        points=2,
        hints=[
            "After the first epidemic, which group are most of the dying in? Which do babies join?",
            "Follow the path in the phase plane. What does I do each time S crosses the value from question 4b?",
        ],
    ),
    Question(  # only in notebooks older than edition 3
        "6",
        "The time between small waves",
        Number(
            2 * math.pi / B,
            within=3,
            unit="days",
            slips={
                "The cosine repeats when bt has grown by 2π, not by 1.": 1 / B,
                "That is from a peak to a trough: half a wave.": math.pi / B,
                "a says how fast the waves fade. Which number is in the cosine?": 2 * math.pi / -A,
                "That is how long the waves take to fade by a factor of e.": -1 / A,
                "In calculus, angles are in radians, not degrees.": 360 / B,
            },
            otherwise="Compare it with the gap between the last two peaks in the explorer, at μ = 0.002.",
        ),
        hints=[
            "The factor with a only shrinks the waves. How long does cos bt take to repeat?",
            "It repeats when bt = 2π. Solve for t. In Python, π is `np.pi`.",
        ],
        remark="Compare that with the last waves in the explorer, at μ = 0.002. Since a is negative, they die away: this is a damped oscillation.",
    ),
    Question(
        "7a",
        "The flows with a latent period",
        Flows(
            SEIR,
            slips={
                "Exposed people are not yet infectious. Who does the infecting?": SEIR
                | {"S -> E": "beta*S*E"},
                "The flow depends on the group that people leave, not the one they join.": SEIR
                | {"E -> I": "sigma*I"},
                "1/σ is how long the latent period lasts. The rate is σ itself.": SEIR
                | {"E -> I": "E/sigma"},
                "Nobody goes straight from S to I any more.": SEIR | SIR,
                "Infectious people still recover.": without(SEIR, "I -> R"),
                "Meetings cause infection. Becoming infectious just takes time.": SEIR
                | {"S -> E": "sigma*S", "E -> I": "beta*E*I"},
            },
        ),
        points=2,
        hints=[
            "Everyone who catches it passes through four groups in turn, so there are three arrows.",
            "Infection is as fast as before, but leads somewhere new. Leaving E works like recovery, with σ for γ.",
        ],
        remark="This is the SEIR model.",
    ),
    Question(
        "7b",
        "Predict: what a latent period changes",
        Choice(
            "A",
            {
                "B": "The peak was later and lower, but just as many fell ill. Everyone in E reaches I, and is infectious for as long as before.",
                "C": "The peak was lower, and far more than five days later. The wait comes again at every link in the chain of infection.",
            },
            options={
                "A": "a later, lower peak, and as many cases in all",
                "B": "a later, lower peak, and far fewer cases in all",
                "C": "exactly the same shape, five days later",
            },
        ),
        hints=[
            "Think separately about how many people each case infects, and how soon.",
            "Follow a chain of three cases, each infecting the next. What does the wait change?",
        ],
        remark="A latent period changes the pace, but not R₀ or the final size.",
        prediction=True,
    ),
    Question(
        "sweep",
        "A sweep of β",
        Sweep(
            sweep(ever_ill),
            decimals=0,
            unit="people",
            slips={
                "Every run has the same β. Use your loop's name for it in the curly brackets.": sweep(
                    lambda _: ever_ill(BETA)
                ),
                "The name `gamma` still holds 0.4, from the first sweep. Type 0.1 in its place.": sweep(
                    lambda beta: ever_ill(beta, gamma=0.4)
                ),
                "Those are the people who escape. Collect the final R.": sweep(
                    lambda beta: N - ever_ill(beta)
                ),
                "Count the ten who were ill on day 0 as well.": sweep(
                    lambda beta: ever_ill(beta) - START["I"]
                ),
                "Those are the peaks. Collect the final R.": sweep(
                    lambda beta: run_to(200, beta).peak("I")[1]
                ),
                "The slowest outbreak is not over by day 200. Make `until` larger.": sweep(
                    lambda beta: run_to(200, beta).final["R"]
                ),
            },
            otherwise="Check the zeros in each β, that γ is 0.1, and that `until` is 1000.",
        ),
        points=2,
        hints=[
            "Copy the first sweep, up to its `.append`. What must the list hold now, and which rate stays fixed?",
            "Begin with `ever_ill = []`, then `for beta in [0.0001, 0.0002, 0.0003]:`. Indent the `.solve` and `.append` lines under it.",
            'The rates are `{"beta": beta, "gamma": 0.1}`, with no quotes round the second `beta`.',
        ],
        remark="Cutting β from 0.0003 to 0.0002 spares about 140 people, and the next cut, which crosses the threshold, over 660. Find the same three totals in the first sweep: only β/γ matters.",
        since=3,
    ),
    project(
        "project",
        "I' = (βS − γ − κ)I, so the reproduction number is βS/(γ + κ). With no\n"
        "disease and nobody immune, S = N, so the disease cannot invade if κ is above\n"
        "βN − γ = 0.2. Runs agree: I rises with κ = 0.19, but not with 0.21.",
        "positive at the disease-free equilibrium",
        since=3,
    ),
    project(  # only in notebooks older than edition 3
        "8",
        "I' = (βS − γ − κ)I, and S only falls. So I never rises if κ is above\n"
        "βS(0) − γ = 0.197. That is where the reproduction number, βS/(γ + κ), is 1 at\n"
        "the start. Runs agree: I rises with κ = 0.19, but not with 0.2.",
        "positive",
        since=1,
    ),
]

# Each question's number in the notebook, and its id in this key.
EDITION_3 = {
    "1": "1",
    "2a": "2a",
    "2b": "2b",
    "2c": "2c",
    "3": "3",
    "4a": "4a",
    "4b": "4b",
    "5": "5",
    "6a": "7a",
    "6b": "7b",
    "7": "sweep",
    "8": "project",
}

KEY = Key("own_model", "Build your own model", QUESTIONS, editions={3: EDITION_3})
