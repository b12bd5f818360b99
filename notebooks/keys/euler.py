"""Worksheet 02: One step at a time."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import isclose, prod

import numpy as np

from sirkit.keys._slips import beta_over_n
from sirkit.worksheet import Choice, Function, Key, Number, Question, Row, Words

State = tuple[float, ...]
Step = Callable[..., State]
Results = list[list[float]]  # what a student's function returned, at each probe
Term = tuple[str | float, ...]  # a product of names and numbers
Line = tuple[Term, ...]  # a sum of terms
START, BETA, GAMMA = (100, 1, 0), 0.01, 0.125


def step(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    return S - beta * S * I * dt, I + (beta * S * I - gamma * I) * dt, R + gamma * I * dt


def new_s_for_i(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, _, new_R = step(S, I, R, beta, gamma, dt)
    return new_S, step(new_S, I, R, beta, gamma, dt)[1], new_R


def new_i_for_r(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, new_I, _ = step(S, I, R, beta, gamma, dt)
    return new_S, new_I, R + gamma * new_I * dt


def new_s_and_i(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, new_I, _ = new_s_for_i(S, I, R, beta, gamma, dt)
    return new_S, new_I, R + gamma * new_I * dt


def nobody_leaves_i(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, new_I, new_R = step(S, I, R, beta, gamma, dt)
    return new_S, new_I + gamma * I * dt, new_R


def s_rises(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    return S + beta * S * I * dt, *step(S, I, R, beta, gamma, dt)[1:]


def recovery_adds(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, new_I, new_R = step(S, I, R, beta, gamma, dt)
    return new_S, new_I + 2 * gamma * I * dt, new_R


def no_brackets(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, _, new_R = step(S, I, R, beta, gamma, dt)
    return new_S, I + beta * S * I - gamma * I * dt, new_R


def change_only(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
    new_S, new_I, new_R = step(S, I, R, beta, gamma, dt)
    return new_S - S, new_I - I, new_R - R


def without_dt(groups: str) -> Step:
    """The step, with `dt` left out of the lines for these groups."""

    def take(S: float, I: float, R: float, beta: float, gamma: float, dt: float) -> State:
        right = step(S, I, R, beta, gamma, dt)
        whole_day = step(S, I, R, beta, gamma, 1)
        return tuple(whole_day[k] if group in groups else right[k] for k, group in enumerate("SIR"))

    return take


SLIPS: dict[str, Step] = {
    "You used the new S to work out I. All three slopes come from the old values.": new_s_for_i,
    "You used the new I to work out R. All three slopes come from the old values.": new_i_for_r,
    "You used the new S to work out I, and the new I to work out R. All three slopes come from the old values.": new_s_and_i,
    "That counts everyone who enters I. Who leaves it?": nobody_leaves_i,
    "Check a sign: people who are infected leave S.": s_rises,
    "Check a sign: people who recover leave I.": recovery_adds,
    "That is the change. Add it to the old value.": change_only,
}
NO_DT = "A slope is a change per day. Multiply each one by the length of the step, Δt."
NO_BRACKETS = "Here `dt` multiplies only the recoveries. Put brackets round the whole slope."
ONE_STEP = "Write down the old value and the slope separately, and check each."
AFRESH = "Each new value is the old one plus slope × Δt, with every slope taken from the start of that step."
TENFOLD = "Count the zeros in β: you seem to have used 0.1 for 0.01."
ROUNDED = "You rounded too early. Carry every digit from one step into the next."
FUNCTION_SLIPS = SLIPS | {
    NO_DT: without_dt("SIR"),
    "A slope is a change per day. Multiply the slopes of I and R by `dt`.": without_dt("IR"),
    "A slope is a change per day. Multiply the slope of I by `dt`.": without_dt("I"),
    "A slope is a change per day. Multiply the slope of R by `dt`.": without_dt("R"),
    NO_BRACKETS: no_brackets,
}
STEP_PROBES = [(100, 1, 0, 0.01, 0.125, 1), (80, 15, 6, 0.004, 0.2, 0.5), (7, 3, 9, 0.03, 0.6, 2)]
LOOP_PROBES = [(1, 3), (0.5, 6), (0.2, 7)]


def slipped(state: State, dt: float = 1) -> dict[str, State]:
    """Where each usual slip leads in one step from this state."""
    S, I, R = state
    return {
        **{advice: slip(S, I, R, BETA, GAMMA, dt) for advice, slip in SLIPS.items()},
        **beta_over_n(lambda beta: step(S, I, R, beta, GAMMA, dt), BETA, S + I + R),
        TENFOLD: step(S, I, R, 10 * BETA, GAMMA, dt),
    }


def one_day(state: State) -> State:
    S, I, R = state
    return step(S, I, R, BETA, GAMMA, 1)


def first_day(place: int) -> Number:
    """One entry of the first step, with the slips that show in that entry."""
    right = one_day(START)[place]
    slips: dict[str, float] = {}
    for advice, row in slipped(START).items():
        if row[place] not in (right, *slips.values()):
            slips[advice] = row[place]
    return Number(right, decimals=3, unit="people", slips=slips, otherwise=ONE_STEP)


def row(state: State, slips: dict[str, State]) -> Row:
    return Row(
        dict(zip("SIR", state, strict=True)),
        decimals=3,
        unit="people",
        slips=slips,
        otherwise=AFRESH,
    )


def next_day(state: State) -> Row:
    whole = "You rounded to whole people. These are averages: keep the fractions."
    rounded = {
        text: one_day(tuple(round(x, d) for x in state))
        for text, d in {whole: 0, ROUNDED: 2}.items()
    }
    S, I, R = one_day(state)
    today = {
        "That is one day's recoveries. Add those who were removed already.": (S, I, R - state[2])
    }
    return row((S, I, R), slipped(state) | rounded | today)


def infectious_after(dt: float, steps: int) -> float:
    return loop(step, dt, steps)


def loop(take: Step, dt: float, steps: int) -> float:
    S, I, R = map(float, START)
    for _ in range(steps):
        S, I, R = take(S, I, R, BETA, GAMMA, dt)
    return I


def whole_days(take: Step, dt: float, steps: int) -> float:
    return loop(take, 1, steps)


def first_step_only(take: Step, dt: float, steps: int) -> float:
    return loop(take, dt, 1)


def recognise(results: Results, functions: list[Callable], probes: list) -> Callable:
    """Which of these functions a student wrote. A saved answer has only its results."""
    for function in functions:
        returned = [function(*probe) for probe in probes]
        if np.allclose(np.ravel(returned), np.ravel(results), rtol=1e-7, atol=0):
            return function
    raise LookupError("Only a listed slip can be followed through.")


def ways_to_write(group: str) -> Iterator[Line]:
    """This group's line of the step, with any mix of wrong signs, wrong factors and omissions."""
    old = [(group,), (), (group, "dt")]
    infections = product((1, -1), ("beta", BETA), ("S", "new_S", 1), ("I", 1), ("dt", 1))
    recoveries = product((1, -1), ("gamma", GAMMA), ("I", "new_I", "S", "R", 1), ("dt", 1))
    choices: list[list] = [old, [(), *infections], [(), *recoveries]]
    for start, *flows in product(*choices):
        if any(flows):
            yield tuple(term for term in (start, *flows) if term)


def run_lines(lines: Sequence[Line], *inputs: float) -> State:
    """The results of the first lines of a step. A new value is the old one until it is set."""
    known: dict = dict(zip(("S", "I", "R", "beta", "gamma", "dt"), inputs, strict=True))
    known |= {f"new_{group}": known[group] for group in "SIR"}
    results = []
    for group, line in zip("SIR", lines, strict=False):
        results.append(sum(prod(known.get(factor, factor) for factor in term) for term in line))
        known[f"new_{group}"] = results[-1]
    return tuple(results)


def their_step(results: Results) -> Step:
    """The step that a student wrote, rebuilt line by line from what it returned."""
    return search_for_step(tuple(map(tuple, results)))


@cache
def search_for_step(results: tuple[State, ...]) -> Step:
    """This tries thousands of lines, and most of a class's functions return the same results."""

    def agree(lines: Sequence[Line]) -> bool:
        return all(
            isclose(run_lines(lines, *probe)[-1], returned[len(lines) - 1], rel_tol=1e-7)
            for probe, returned in zip(STEP_PROBES, results, strict=True)
        )

    lines: list[Line] = []
    for group in "SIR":
        line = next((line for line in ways_to_write(group) if agree([*lines, line])), None)
        if line is None:
            raise LookupError(f"The line for {group} cannot be told from its results.")
        lines.append(line)
    return partial(run_lines, lines)


def their_loop(step_results: Results, loop_results: Results) -> Callable[..., float]:
    take = their_step(step_results)
    loops: list[Callable] = [partial(way, take) for way in (loop, whole_days, first_step_only)]
    return recognise(loop_results, loops, LOOP_PROBES)


def halving(id: str, right_option: str, since: int) -> Question:
    """Each edition keeps its own wording, since a student may answer in an option's words."""
    return Question(
        id,
        "What halving the step does to the error",
        Choice(
            "C",
            {
                "A": "Divide the error for a step of 1/2 by that for a step of 1. Is that exactly a half?",
                "B": "A quarter would make the dots fall faster than the dotted line. Do they?",
                "D": "Look at the shortest steps, on the left. Has the error stopped falling?",
            },
            options={
                "A": "is exactly halved, whether the step is long or short",
                "B": "falls to about a quarter, once the step is short",
                "C": right_option,
                "D": "falls at first, but stops falling altogether once the step is short",
            },
        ),
        hints=[
            "Divide a dot's number by that of the dot on its right: that share of the error remains.",
            "For the longest steps that is 3.8 / 5.7. Do the same for the shortest.",
        ],
        remark="So one more correct digit costs about ten times as many steps.",
        since=since,
    )


DAY_1 = one_day(START)
DAY_2 = one_day(DAY_1)
LONG = step(*START, BETA, GAMMA, 2)

QUESTIONS = [
    Question(
        "1a",
        "S after one day",
        first_day(0),
        hints=[
            "First find the slope S′ = −βSI from the values at t = 0.",
            "Multiply that slope by Δt to get the change, then add the change to S(0).",
        ],
        remark="One person caught it that day.",
    ),
    Question(
        "1b",
        "I after one day",
        first_day(1),
        hints=[
            "I gains the people whom S loses, and loses those who recover.",
            "Find I′ = βSI − γI with S and I as they were at t = 0. Then I(1) = I(0) + I′ × Δt.",
        ],
        remark="More people entered I than left it.",
    ),
    Question(
        "1c",
        "R after one day",
        first_day(2),
        hints=[
            "The slope is R′ = γI, with I as it was at t = 0.",
            "R(1) = R(0) + γ × I(0) × Δt, and R(0) is 0.",
        ],
        remark="Test your three values: they should add up to N = 101.",
    ),
    Question(
        "2a",
        "The row for day 2",
        next_day(DAY_1),
        points=2,
        hints=[
            "Do just what you did before, but start from your values for t = 1.",
            "Work out the two flows once: infections β × S(1) × I(1), and recoveries γ × I(1).",
            "Infections are `beta * S1 * I1` a day. Take them from `S1` and give them to `I1`.",
        ],
        uses=["1a", "1b", "1c"],
        redo=lambda S, I, R: one_day((S, I, R)),
    ),
    Question(
        "2b",
        "The row for day 3",
        next_day(DAY_2),
        points=2,
        hints=[
            "Start from your values for t = 2, with all their digits. Your new values must add up to 101.",
            "Copy your lines for day 2. On the right, put `S2` for `S1`, and so on.",
        ],
        remark="The number infectious has grown by about 85 per cent each day.",
        uses=["2a"],
        redo=one_day,
    ),
    Question(
        "3a",
        "Predict: one long step or two short ones",
        Choice(
            "A",
            {
                "B": "The long step's I(2) is smaller. The second short step starts with a new, steeper slope. The long step keeps the first slope for both days.",
                "C": "The long step's I(2) is smaller. The outbreak grows faster on the second day than on the first, and the long step misses that speeding up.",
            },
            options={
                "A": "smaller",
                "B": "the same",
                "C": "larger",
            },
        ),
        hints=[
            "The long step keeps the slope from t = 0 for both days.",
            "Look at your short steps. Was the change in I the same on both days?",
        ],
        remark="The long step's I(2) is smaller. It keeps the first day's slope, and so misses the speeding up on the second day.",
        prediction=True,
    ),
    Question(
        "3b",
        "One step of two days",
        row(
            LONG,
            {NO_DT: DAY_1, "That is two steps of one day. Take a single step.": DAY_2}
            | slipped(START, 2)
            | {
                "Δt must multiply the infections too.": no_brackets(*START, BETA, GAMMA, 2),
                "Δt must multiply the recoveries too.": (
                    LONG[0],
                    LONG[1] + GAMMA * START[1],
                    LONG[2],
                ),
            },
        ),
        points=2,
        hints=[
            "The slopes are those of your very first step. Only Δt has changed.",
            "For each group, multiply the whole slope by 2, then add the value at t = 0.",
        ],
        remark="Compare this I(2) with the one from your two short steps.",
    ),
    Question(
        "4",
        "The step as a function",
        Function(
            step,
            probes=STEP_PROBES,
            returns="new_S new_I new_R",
            slips=FUNCTION_SLIPS,
        ),
        points=2,
        hints=[
            "Each line is old value + slope × dt, written with names in place of numbers.",
            "Python needs a * for every product, and brackets round a slope with two terms.",
            "Copy the line for `new_S`. Change the old value, and put that group's slope in the brackets.",
        ],
    ),
    Question(
        "5a",
        "The loop",
        Function(
            infectious_after,
            probes=LOOP_PROBES,
            returns="I",
            slips={
                "Every step is one day long here. Pass `dt` on to `step`.": partial(
                    whole_days, step
                ),
                "Every step starts from the beginning. Pass `step` the latest S, I and R.": partial(
                    first_step_only, step
                ),
            },
        ),
        hints=[
            "Call `step`, giving it the six things that it asks for, in order.",
            "The line begins `S, I, R = step(S, I, R,` and needs three more inputs.",
        ],
        remark="With dt = 1 and 3 steps it does what you did by hand.",
        uses=["4"],
        redo=lambda results: partial(loop, their_step(results)),
    ),
    Question(
        "5b",
        "I(3) in steps of an eighth of a day",
        Number(
            infectious_after(1 / 8, 24),
            decimals=3,
            unit="people",
            slips={
                "Three steps of that length do not reach day 3. How many do?": infectious_after(
                    1 / 8, 3
                ),
                "Eight steps make only one day.": infectious_after(1 / 8, 8),
                "That is I(3) in steps of a whole day.": infectious_after(1, 3),
                "That is still I(0). Give the length of a step first, then how many steps make 3 days.": infectious_after(
                    1 / 8, 0
                ),
            },
            otherwise="I(3) is what your loop returns when its steps, of 1/8 day each, add up to 3 days.",
        ),
        hints=[
            "How many steps of 1/8 day make 3 days?",
            "Call your function, as in `infectious_after(1 / 2, 6)`, with the new step and count.",
        ],
        remark=f"Steps of half a day give {infectious_after(1 / 2, 6):.3f}, and steps of a quarter"
        f" give {infectious_after(1 / 4, 12):.3f}. Which should we believe?",
        uses=["4", "5a"],
        redo=lambda *results: their_loop(*results)(1 / 8, 24),
    ),
    halving("halving", "is almost halved, once the step is short", since=3),
    halving("6", "falls by less than half, but by nearly half once the step is short", since=1),
    Question(
        "7",
        "Why S goes negative",
        Words(
            "On day 10, βI is more than 0.5 a day, so a step of two days takes more people\n"
            "out of S than it holds. In the true solution the flow slows as S empties, but\n"
            "the step keeps its first slope. Setting S to zero would invent people, so that\n"
            "N grows, and would hide the error. The cure is a shorter step."
        ),
        points=2,
        hints=[
            "Use the values for t = 10 to work out βSI × Δt. Compare that with S.",
            "If you raised S to 0 and left I and R alone, what would S + I + R be?",
        ],
    ),
]


def team_questions(S0: int, I0: int, beta: float, gamma: float) -> list[Question]:
    def two_steps(take: Step, dt: float = 0.5) -> State:
        halfway = take(S0, I0, 0, beta, gamma, dt)
        return take(*halfway, beta, gamma, dt)

    slips = {advice: two_steps(slip) for advice, slip in SLIPS.items() if slip is not change_only}
    one_infection = 1 / (beta * S0 * I0)
    S, I, R = step(S0, I0, 0, BETA, GAMMA, 0.5)
    with_first_rates = step(S, I, R, BETA, GAMMA, 0.5)
    S, I, R = step(S0, I0, 0, beta, gamma, 0.5)
    mixed = step(S, I, R, BETA, GAMMA, 0.5)
    slips |= {
        "Those are the first hall's rates. Use your team's own β and γ.": with_first_rates,
        "Your second step uses the first hall's rates. Use your team's β and γ in both.": mixed,
        NO_DT: two_steps(step, 1),
        "That is one step of a whole day. Take two of half a day.": step(S0, I0, 0, beta, gamma, 1),
        "Those are the values for t = 0.5. Take one more step.": step(S0, I0, 0, beta, gamma, 0.5),
    }
    return [
        Question(
            "8a",
            "Two half-day steps in the team's outbreak",
            row(two_steps(step), slips),
            points=2,
            hints=[
                "Take a step with Δt = 0.5, and then another from where the first ended.",
                "The first call is `step(team_S0, team_I0, 0, team_beta, team_gamma, 0.5)`.",
            ],
            uses=["4"],
            redo=lambda results: two_steps(their_step(results)),
        ),
        Question(
            "8b",
            "The longest first step that keeps S from going negative",
            Number(
                1 / (beta * I0),
                decimals=1,
                unit="days",
                bound="<",
                round_down=True,
                slips={
                    "That is upside down: it is per day, and Δt is in days.": beta * I0,
                    "Check which of S(0) and I(0) cancels.": 1 / (beta * S0),
                    "That is the time to infect one person. How many does S hold?": one_infection,
                    "That uses the first hall's β. Use your team's own.": 1 / (BETA * I0),
                },
                otherwise="Test it: after one step of that length, S should be zero or just above.",
            ),
            points=2,
            hints=[
                "Write the new S with Δt left as a letter, and ask when it is exactly zero.",
                "Solve S(0) + S′ × Δt = 0 for Δt, with your team's numbers in S′. Then round down.",
            ],
            remark="A step that long infects the whole hall at once, so it is still far too long."
            " The limit also shrinks as I grows, which is why steps of two days failed on day 12.",
        ),
    ]


KEY = Key(
    "euler",
    "One step at a time",
    QUESTIONS,
    choices={
        "S0": [120, 140, 150, 160, 180, 210, 240],
        "I0": [3, 4, 6, 7, 8],
        "beta": [0.004, 0.005, 0.006, 0.007],
        "gamma": [0.15, 0.2, 0.25, 0.3],
    },
    team_questions=team_questions,
    editions={
        3: {  # the id in the notebook: the id in this key
            "1a": "1a",
            "1b": "1b",
            "1c": "1c",
            "2a": "2a",
            "2b": "2b",
            "3a": "3a",
            "3b": "3b",
            "4": "4",
            "5a": "5a",
            "5b": "5b",
            "6": "halving",
            "7": "7",
            "8a": "8a",
            "8b": "8b",
        }
    },
)
