"""Worksheet 04: The threshold."""

from collections.abc import Callable
from functools import cache
from math import log, log10

from numpy import format_float_positional
from sympy import Expr

from sirkit.keys._slips import beta_over_n, height_for_day
from sirkit.maths.run import Run
from sirkit.models import sir
from sirkit.worksheet import Choice, Formula, Inequality, Key, Number, Question, Row, Words

S0, I0, GAMMA = 990, 10, 0.1
N = S0 + I0
A, B, C, D, E = 0.005, 0.0005, 0.0002, 0.00005, 0.0001  # β for each disease
FOUR_DISEASES = {"A": A, "B": B, "C": C, "D": D}
TAKE_OFF = [name for name, beta in FOUR_DISEASES.items() if beta * S0 > GAMMA]
TIPS_AT = GAMMA / S0
STEP = float(f"{TIPS_AT / 50:.1g}")  # of the slider for β, as the notebook works it out
SLIDER_START = (TIPS_AT // STEP - 5) * STEP

BASE_TEN = "You used the logarithm to base 10. This one is the natural logarithm, ln."
NO_I0 = "The first cases are missing. I(0) is part of the constant."
ONLY_FALLS = f"One of your diseases starts below its threshold, so its I only falls. In which panel is I never above the first {I0}?"


@cache
def village(beta: float, days: float) -> Run:
    return sir.solve({"S": S0, "I": I0, "R": 0}, {"beta": beta, "gamma": GAMMA}, until=days)


def caught(beta: float, days: float = 500) -> float:
    return S0 - village(beta, days).final["S"]


def height_at(S: object) -> str:
    """I as a formula, when S has fallen to this."""
    return f"I0 + S0 - ({S}) - (gamma/beta)*(ln(S0) - ln({S}))"


PEAK = height_at("gamma/beta")

# Both slips give 2.
ROUNDED_OR_N = "Did you round, or use N? Give 2 decimals, and use the S(0) who can catch it."

# In the order of the worksheet. THIRD_EDITION, at the end, has their numbers there.
QUESTIONS = [
    Question(
        "tipping_point",
        "The β at which the village tips",
        Number(
            TIPS_AT,
            within=STEP,
            unit="per person per day",
            slips={
                "That is the threshold there, in people. The question asks for β.": S0,
                "Count the zeros. The box beside the slider shows β.": 10 * TIPS_AT,
                "I does not rise there, but it had stopped sooner. Raise β until it is just about to.": SLIDER_START,
            },
            otherwise="Find where the caption changes, from a peak to no rise at all.",
        ),
        hints=[
            "The caption under the plots says whether I has a peak.",
            "Click the slider, and the arrow keys move it a step at a time. Where is the dotted line when the peak goes?",
        ],
        remark=f"The village tips just as the threshold passes the starting dot, at S = {S0}. To the right of the line I rises, and to the left it falls.",
        since=3,
    ),
    Question(
        "1a",
        "A ceiling on the slope of I",
        Formula(
            "(beta*S0 - gamma)*I",
            bound="<",
            names="S0 I beta gamma",
            slips={
                "That is a ceiling, but there is a lower one. Keep the recoveries.": "beta*S0*I",
                "That is the ceiling for each case. How many cases are there?": "beta*S0 - gamma",
                "That is I′ itself. What is S always less than?": "(beta*S - gamma)*I",
                "That is I′ at the start. I may grow, so leave it as I.": "(beta*S0 - gamma)*I0",
            },
        ),
        hints=[
            "Write down I′, and take out the factor I. Where does S appear?",
            "I is positive, so a larger S makes I′ larger. What is the most that S can be?",
        ],
    ),
    Question(
        "1b",
        "When an outbreak fizzles",
        Inequality(
            "S0 < gamma/beta",
            strict=False,
            names="I",
            slips={
                "That is when the ceiling is positive.": "S0 > gamma/beta",
                "Check your last step. Like S(0), the other side must be a number of people.": "S0 < beta/gamma",
            },
        ),
        hints=[
            "I is positive, so the sign of the ceiling is the sign of its other factor.",
            "Write that this factor is less than 0. Then get S(0) alone on one side.",
        ],
        remark=f"The number of first cases plays no part. With S(0) = {S0} and γ = {GAMMA}, an outbreak fizzles when β is below {TIPS_AT:.6f}.",
        uses=["1a"],
        redo=lambda ceiling: f"{ceiling} < 0",
    ),
    Question(
        "1c",
        "S at the peak",
        Formula(
            "gamma/beta",
            where={"R0": "beta*N/gamma"},
            slips={
                "Check the units: S must come out in people.": "beta/gamma",
                "I starts to fall before S runs out. When is I′ zero?": "0",
            },
        ),
        hints=[
            "What is the slope of a smooth curve at its highest point?",
            "Solve (βS − γ)I = 0 for S. At the peak, I is not zero.",
        ],
        remark="Above this value I rises, and below it I falls. S crosses it only once.",
    ),
    Question(
        "2b",
        "Predict: which diseases take off",
        Choice(
            " ".join(TAKE_OFF),
            {name: ONLY_FALLS for name in FOUR_DISEASES if name not in TAKE_OFF},
            options={
                name: rf"$\beta = {format_float_positional(beta)}$"
                for name, beta in FOUR_DISEASES.items()
            },
        ),
        hints=[
            "For each disease, compare βS(0)/γ with 1, or S(0) with the threshold.",
            'Put all your letters between the same quotes, like this: `"X Y"`.',
        ],
        remark="I rises where S(0) is above the threshold, which is where each case makes more than one new case. The further above, the higher the peak.",
        prediction=True,
    ),
    Question(
        "3",
        "S on day 500, from solve_ivp",
        Number(
            village(C, 500).final["S"],
            within=2,
            unit="people",
            slips={
                "That is day 50. Carry on to day 500.": village(C, 50).final["S"],
                "That is R, in row 2. S is in row 0.": village(C, 500).final["R"],
                "That is almost nobody. Did you read the row for I? S is row 0, if the start is given as S, I, R.": 0,
                "That is about where S starts. Check the last day, and read the last column, -1.": S0,
                "That is how many caught it. How many did not?": caught(C),
            },
            otherwise="Check the starting values, the last day, and which row and column you read.",
        ),
        points=2,
        hints=[
            "Copy the example, and change the last day and the three starting values.",
            "In the second blank, pick the last S out of `result.y`. The rows are S, I and R, counted from 0.",
        ],
        remark=f"About {100 * (S0 - caught(C)) / N:.0f} % of the village escapes. But how many of the solver's digits are right?",
    ),
    Question(
        "5a",
        "How many catch disease E",
        Number(
            caught(E),
            decimals=0,
            unit="people",
            slips={
                "That is disease D. Count the zeros in β.": caught(D),
                "That includes the first cases.": caught(E) + I0,
                "That is how many escape.": S0 - caught(E),
                "That is by day 50. This outbreak is slow: carry on to day 500.": caught(E, 50),
                "I never rises, but S′ is still negative. How far does S fall?": 0,
            },
            otherwise="Check β and the last day, then compare the first S with the last.",
        ),
        points=2,
        hints=[
            "Everyone who catches it leaves S. Compare the first S with the last.",
            f'S starts at {S0}, and ends at `run.final["S"]`.',
        ],
        remark=f"That is one villager in {N / caught(E):.0f}, though there were never more than {village(E, 500).peak('I')[1]:.0f} cases at once.",
    ),
    Question(
        "doctor",
        "How it spreads although I never rises",
        Words(
            "I counts who is infectious now, not who has ever been. It falls as long as\n"
            "recoveries outnumber new cases, however many there are of both. With E, ten\n"
            "cases cause nearly ten more, and so on, and the chain fades only slowly as S\n"
            "falls."
        ),
        points=2,
        hints=[
            "Can the level in a bath fall while the tap is running?",
            "How many people do the first cases infect? How many do those infect?",
        ],
        since=3,
    ),
    Question(
        "6a",
        "The slopes of I + S and ln S",
        Row(
            {"(I + S)'": "-gamma*I", "(ln S)'": "-beta*I"},
            names="S I beta gamma",
            in_terms_of="I beta gamma",
            working={"S'": "-beta*S*I", "I'": "beta*S*I - gamma*I"},
            slips={
                "That is S′. Divide it by S.": ("-gamma*I", "-beta*S*I"),
                "The slope is with respect to t, so multiply by S′.": ("-gamma*I", "1/S"),
                "That is R′. What R gains, I + S loses.": ("gamma*I", "-beta*I"),
                "Check the sign: S falls, so its logarithm does too.": ("-gamma*I", "beta*I"),
                "It is S + I + R that is constant. Who leaves I + S?": ("0", "-beta*I"),
            },
        ),
        points=2,
        hints=[
            "The slope of a sum is the sum of the slopes. Something cancels in each answer.",
            "For the first, add the formulas for I′ and S′. For the second, divide the formula for S′ by S.",
        ],
        remark="Each is a constant times I.",
    ),
    Question(
        "6b",
        "A formula for the peak",
        Formula(
            PEAK,
            where={"T": "gamma/beta", "N": "S0 + I0", "R0": "beta*(S0 + I0)/gamma"},
            slips={
                NO_I0: f"{PEAK} - I0",
                "That is true at every moment. Now put in the value that S has at the peak.": height_at(
                    "S"
                ),
                "That is I + S at the peak. Take away S.": f"{PEAK} + gamma/beta",
                "That is the constant. Now put the peak's S into the left side, and solve for I.": "I0 + S0 - (gamma/beta)*ln(S0)",
                "Check the signs of the logarithms.": "I0 + S0 - gamma/beta + (gamma/beta)*ln(beta*S0/gamma)",
                "That leaves out the people who have recovered by then. Keep the logarithms.": "I0 + S0 - gamma/beta",
            },
        ),
        points=2,
        hints=[
            "The equation holds at every moment, and you know S at the moment of the peak.",
            "At the peak S is at the threshold. Replace S in both places, and get I alone on one side.",
        ],
        remark=f"For disease B this gives {village(B, 50).peak('I')[1]:.1f}, as on your plot, with no solver at all.",
        uses=["1c"],
        redo=height_at,
    ),
    Question(
        "7",
        "Whether everyone can catch it",
        Choice(
            "B",
            {
                "A": "Look at the slowest disease that takes off in your plots. Where does its S end?",
                "C": "A large β makes S(∞) tiny. Is tiny the same as nobody?",
                "D": "At the threshold I is at its peak. Does S stop falling there in your plots?",
            },
            options={
                "A": "Yes, whenever the outbreak starts above the threshold.",
                "B": "No: the left side would be infinite.",
                "C": r"Yes, but only if $\beta$ is large enough.",
                "D": "No: $S$ stops falling when it reaches the threshold.",
            },
        ),
        hints=[
            "The right side is an ordinary number. What does the left side do as S(∞) nears zero?",
            "ln 0.01 is about −4.6, and ln 0.0001 is about −9.2. Is there any limit?",
        ],
        remark="In the model someone always escapes: the epidemic ends for lack of cases. But when S(∞) is far below one person, in a real village nobody would escape.",
    ),
]

# Only notebooks of the first two editions ask these.
EARLIER = [
    Question(
        "2a",
        "New cases per case at the start",
        Number(
            C * S0 / GAMMA,
            decimals=2,
            unit="people per case",
            slips={
                ROUNDED_OR_N: C * N / GAMMA,
                "That is for one day. For how many days is a case infectious?": C * S0,
                "A case lasts 1/γ days, not γ days.": C * S0 * GAMMA,
                **beta_over_n(lambda beta: beta * S0 / GAMMA, C, N),
                "That is the threshold, in people.": GAMMA / C,
                "That is upside down.": GAMMA / (C * S0),
            },
            otherwise="Check each value against the question, and count the zeros in β.",
        ),
        hints=[
            "Multiply the people infected each day by the number of days.",
            "The people infected each day are β × S(0), and the days are 1/γ.",
        ],
        remark="This number, βS(0)/γ, is above 1 exactly when S(0) is above the threshold.",
    ),
    Question(
        "4",
        "The day of the peak for disease B",
        Number(
            village(B, 50).peak("I")[0],
            within=2,
            unit="days",
            slips={
                **height_for_day(village(B, 50)),
                "That is disease A. Count the zeros in β.": village(A, 50).peak("I")[0],
                "That is disease C. Look at the top right panel.": village(C, 500).peak("I")[0],
            },
            otherwise="Check that you are reading the panel for B, and its dashed red curve.",
        ),
        hints=[
            "Find the top of the dashed red curve, and read the time below it.",
            "Is B's panel empty? Copy A's line, and change the panel, the name and β.",
        ],
        remark=f"Look at S on that day: it is passing {GAMMA / B:.0f}, which is B's threshold.",
    ),
    Question(
        "5b",
        "How it spreads although I never rises",
        Words(
            "I counts who is infectious now, not who has ever been. It falls as long as\n"
            "recoveries outnumber new cases, however many there are of both. With E, ten\n"
            "cases cause nearly ten more, and so on, and the chain fades only slowly as S\n"
            "falls. With half that β, as for D, each round is about half the last, so the\n"
            "total is only about 5 + 2.5 + 1.25 + ... = 10."
        ),
        points=2,
        hints=[
            "Can the level in a bath fall while the tap is running?",
            "How many people do the first ten infect, with E and with half its β? How many do those infect?",
        ],
    ),
]


def team_questions(S0: int, I0: int, S_inf: int) -> list[Question]:
    def threshold(ln: Callable[[float], float] = log, first: int = I0) -> float:
        return (first + S0 - S_inf) / ln(S0 / S_inf)

    def peak(S: float, ln: Callable[[float], float] = log) -> float:
        return I0 + S0 - S - S * ln(S0 / S)

    def own_peak(T: float, formula: Expr) -> float:
        """The peak by the student's formula, in which only γ/β should matter."""
        return float(formula.subs({"S0": S0, "I0": I0, "beta": 1, "gamma": T}))

    right = threshold()
    return [
        Question(
            "8a",
            "The threshold, from the final size",
            Number(
                right,
                decimals=1,
                unit="people",
                slips={
                    NO_I0: threshold(first=0),
                    BASE_TEN: threshold(log10),
                    "Check the order of the logarithms: a threshold is positive.": -right,
                    "That is less than one person. Check that you divided the right way round.": 1
                    / right,
                    "ln a − ln b is ln(a/b), not ln(a − b).": (I0 + S0 - S_inf) / log(S0 - S_inf),
                    "Put brackets round both logarithms: you divide by their difference.": (
                        (I0 + S0 - S_inf) / log(S0) - log(S_inf)
                    ),
                },
                otherwise="Test it: put your value into both sides of the final-size equation.",
            ),
            points=2,
            hints=[
                "T is the only unknown in the final-size equation.",
                "Bring both terms with T to one side, and take T out as a factor.",
            ],
            remark="It lies between S(∞) and S(0): the epidemic ran on well past its peak.",
        ),
        Question(
            "8b",
            "The peak that nobody counted",
            Number(
                peak(right),
                within=1,
                unit="people",
                slips={
                    NO_I0: peak(right) - I0,
                    BASE_TEN: peak(right, log10),
                    "That counts more than the infectious. If it is I + S at the peak, take away S.": peak(
                        right
                    )
                    + right,
                    "That counts everyone infected by then. Some have recovered.": I0 + S0 - right,
                },
                otherwise="Test it: I + S − T ln S must be the same at the peak as at the start.",
            ),
            points=2,
            hints=[
                "Your formula for the peak needs only S(0), I(0) and the threshold T.",
                "Work that formula out with no quotes, using the names of your team's numbers, and `threshold`.",
            ],
            remark="Three counts were enough to recover the worst day's total, though not its date.",
            uses=["8a", "6b"],
            redo=own_peak,
        ),
    ]


# The number that each question has in the worksheet, and its id in this key.
THIRD_EDITION = {
    "1": "tipping_point",
    "2a": "1a",
    "2b": "1b",
    "2c": "1c",
    "3": "2b",
    "4": "3",
    "5a": "5a",
    "5b": "doctor",
    "6a": "6a",
    "6b": "6b",
    "7": "7",
    "8a": "8a",
    "8b": "8b",
}

KEY = Key(
    "threshold",
    "The threshold",
    sorted(QUESTIONS + EARLIER, key=lambda question: question.id),  # as earlier editions count
    choices={
        "S0": [600, 680, 750, 820, 900, 1100],
        "I0": [4, 5, 6, 8],
        "S_inf": [45, 60, 85, 110, 140],
    },
    team_questions=team_questions,
    editions={3: THIRD_EDITION},
)
