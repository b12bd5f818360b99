"""Worksheet 00: Start here."""

from functools import cache

from sirkit.keys._slips import day_for_height
from sirkit.maths.run import Run
from sirkit.models import sir
from sirkit.worksheet import Choice, Formula, Key, Number, Question, Words

PEOPLE, ILL, RECOVERED = 400, 3, 12
WEEKS = 6


@cache
def outbreak(beta: float) -> Run:
    return sir.solve({"S": PEOPLE - ILL, "I": ILL, "R": 0}, {"beta": beta, "gamma": 0.25}, until=80)


def peak(beta: float) -> float:
    return outbreak(beta).peak("I")[1]


WORST_DAY = (
    f"Only about {peak(0.001):.0f} of the {PEOPLE} are ill at once. The doubling slows down,"
    " because fewer and fewer people are left to catch the flu."
)

QUESTIONS = [
    Question(
        "1",
        "Fill in a blank",
        Number(
            PEOPLE - ILL - RECOVERED,
            decimals=0,
            unit="people",
            slips={
                "That still counts those who have recovered.": PEOPLE - ILL,
                "That still counts those who are ill now.": PEOPLE - RECOVERED,
                "That is how many have had it. How many have not?": ILL + RECOVERED,
            },
            otherwise=f"Everyone is in just one of three groups. Do yours add up to {PEOPLE}?",
        ),
        hints=[
            "Start with everyone, and take away the two groups who have caught it.",
            "The line can begin `not_yet = people - ill`. One more group must go.",
        ],
        remark="Every check works like this one, and you may try as often as you like.",
    ),
    Question(
        "2",
        "A power",
        Number(
            ILL * 2**WEEKS,
            decimals=0,
            unit="people",
            slips={
                "Did you type `^`? In Python a power is `**`.": ILL * 2 ^ WEEKS,
                "If you typed `^`, change it to `**`. Otherwise count your doublings.": ILL
                * (2 ^ WEEKS),
                "Python does not read `^` as a power. Use `**`.": 2 ^ WEEKS * ILL,
                "Doubling again and again is a power: two stars, not one.": ILL * 2 * WEEKS,
                "Only the 2 is raised to the power.": (ILL * 2) ** WEEKS,
                "That starts from one case. How many are ill now?": 2**WEEKS,
                "That is one doubling too few.": ILL * 2 ** (WEEKS - 1),
            },
            otherwise="Write down the cases week by week, and count the doublings.",
        ),
        hints=[
            "After one week there are 3 × 2 cases, and after two weeks 3 × 2 × 2.",
            "After two weeks that is `3 * 2**2`. Change the power.",
        ],
        remark="Two weeks more would make more cases than people. A better model must slow down.",
    ),
    Question(
        "3",
        "A formula in quotes",
        Formula(
            "alpha*(N - I)",
            slips={
                "That is a fraction of everyone. Leave out those who are ill already.": "alpha*N",
                "That is a fraction of the ill. How many are well?": "alpha*I",
                "That is everyone who is well. Only a fraction of them catch it.": "N - I",
                "Here α multiplies only N. Add brackets.": "alpha*N - I",
                "Here α multiplies only I. Add brackets.": "N - alpha*I",
            },
        ),
        hints=[
            "First write down how many people are not ill. Then take a fraction α of them.",
            "N − I people are well. Put that in brackets, and multiply by `alpha`.",
        ],
        remark="Any formula that means the same would do.",
    ),
    Question(
        "3b",
        "A prediction",
        Choice(
            "A",
            {"B": WORST_DAY, "C": WORST_DAY},
            options={"A": "under a quarter", "B": "about half", "C": "nearly everyone"},
        ),
        hints=[
            "Any honest guess earns the point.",
            "Type one letter in place of the dots, keep the quotes, and run the cell.",
        ],
        remark=WORST_DAY,
        prediction=True,
        since=2,
    ),
    Question(
        "4",
        "Move a slider",
        Number(
            peak(0.0025),
            decimals=0,
            unit="people",
            slips={
                "That is the peak before the slider is moved. Set β to 0.0025.": peak(0.001),
                **day_for_height(outbreak(0.0025)),
            },
            otherwise="Check the value beside the slider, then read the sentence under the plot again.",
        ),
        hints=[
            "If the slider is hard to place, type 0.0025 in the box beside it and press Enter.",
            "The sentence under the plot says `I peaks at`. Round the number that comes next.",
        ],
        remark="Try a few more values of β before you go on.",
    ),
    Question(
        "5",
        "An answer in words",
        Words(
            "The peak gets higher and comes sooner. Each ill person passes the flu on\n"
            "faster, so more people are ill at the same time."
        ),
        hints=[
            "Watch two things as you drag: how high the peak is, and when it comes.",
            "You could begin: As β goes up, the peak gets …",
        ],
    ),
]

KEY = Key(
    "start",
    "Start here",
    QUESTIONS,
    editions={
        3: {  # the id in the notebook: the id in this key
            "1": "1",
            "2": "2",
            "3": "3",
            "4": "3b",
            "5": "4",
            "6": "5",
        }
    },
)
