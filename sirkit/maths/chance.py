"""Whole people and random events, one event at a time (Gillespie's direct method).

The wait for the next event is exponential, with the sum of the flows as its rate. Each flow's
share of that sum is its chance of being the event. All the runs take a step together, in numpy.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Generic

import numpy as np
import sympy as sp
from tqdm import tqdm

from lessonkit.errors import SirkitError
from sirkit.maths import solving
from sirkit.maths.inputs import Array, Values, amount, count, spans, triggers_in
from sirkit.maths.run import AnyModel
from sirkit.maths.system import System, column_of

POINTS, MAX_RUNS, MAX_PEOPLE = 201, 100_000, 10**9
MAX_WORK = 10**10  # events a run × (runs + 1000), as a step costs numpy about 1000 runs' worth
BATCH = 32  # events between two clear-outs of the runs that have finished
NOT_NOTED = -1
FOLLOWED_RUNS, FOLLOWED_BATCHES = 40, 32  # whose events are kept one by one, for plots


@dataclass(frozen=True, eq=False)
class Runs(Generic[AnyModel]):
    """Random runs. `runs["I"]` has one row for each run and one column for each time in `t`.

    >>> from sirkit.models import sir
    >>> runs = sir.simulate({"S": 9, "I": 1, "R": 0}, {"beta": 0, "gamma": 1}, until=99, runs=3)
    >>> runs.final["R"].tolist()
    [1, 1, 1]
    """

    model: AnyModel
    start: Values
    rates: Values
    t: Array
    y: Array  # indexed by group, time and run
    # For each of the first 40 runs: "t" and each group, at the start and after every event. Past
    # about 1,000 events, it goes on at the times in `t`.
    events: list[dict[str, Array]]

    def __getitem__(self, group: str) -> Array:
        return self.y[column_of(self.model, group)].T.astype(np.int64)

    @property
    def final(self) -> dict[str, Array]:
        """Each group at the last time: one value for each run."""
        return dict(zip(self.model.groups, self.y[:, -1].astype(np.int64), strict=True))

    def __len__(self) -> int:
        return self.y.shape[2]

    def __repr__(self) -> str:
        return f"{len(self)} random runs of {', '.join(self.model.groups)} to t = {self.t[-1]:g}"


def simulate(
    model: AnyModel, start: Values, rates: Values, until: float, runs: int, seed: int | None
) -> Runs[AnyModel]:
    """Random runs from t = 0 to `until`. See `Model.simulate`."""
    start, rates = model.checked(start, rates)
    if model.uses_time:
        raise SirkitError(
            "Random runs cannot follow a flow that uses t. Give the rate as a sk.Schedule"
            " instead, with a value for each week or month, or use solve."
        )
    for flow in model.arrows:
        if flow.source and not flow.stops_without([flow.source]):
            raise SirkitError(f"The flow {flow.arrow!r} must be zero when {flow.source} is empty.")
    start = {name: count(x, f"The start of {name}", MAX_PEOPLE) for name, x in start.items()}
    runs = count(amount(runs, "`runs`", positive=True), "`runs`", MAX_RUNS)
    until = float(amount(until, "`until`", positive=True))
    rng = np.random.default_rng(None if seed is None else count(seed, "`seed`", 2**64))
    expected = _expected_events(model, start, rates, until)
    if expected * (runs + 1000) > MAX_WORK:
        raise SirkitError(
            f"That is about {expected:.2g} events in each of {runs:,} runs, which would take too"
            " long. Use fewer people, days or runs. With many people, solve gives much the same."
        )

    # One column for each run. It has a row for each group, then one for each Trigger (1 is on).
    column = [*start.values()] + [0] * len(triggers_in(rates))
    state = np.outer(column, np.ones(runs))
    recorder = _Recorder(np.linspace(0, until, POINTS), len(start), runs)
    bar = tqdm(total=round(expected), desc="Simulating", unit=" events a run", delay=5, leave=False)
    with bar, np.errstate(all="ignore"):
        # The wait has no memory, so stopping the clock at a change of rate alters nothing.
        for begin, end, scheduled in spans(rates, until):
            for _ in _Simulation(model, scheduled, end, rng).advance(state, begin, recorder):
                bar.update(BATCH)
    sizes = recorder.completed(state)
    events = [dict(zip(["t", *start], rows.T, strict=True)) for rows in recorder.event_rows()]
    return Runs(model, start, rates, recorder.times, sizes, events)


def _expected_events(model: System, start: Values, rates: Values, until: float) -> float:
    """Roughly how many events a run has, going by the differential equations."""
    t = np.union1d(np.linspace(0, until, 200), until * np.geomspace(1e-9, 1, 200))
    found = solving.solution(model, start, rates, t)
    flows = model.function("flows", rates, "numpy")
    events_a_day = np.zeros(len(t))
    for stretch, end in found.stretches:
        inside = (stretch.begin < t) & (t <= end)
        with np.errstate(all="ignore"):
            events_a_day[inside] = sum(flows(found.y[inside].T, stretch.rates.values(), 0))
    return float(np.dot(np.diff(t), np.nan_to_num(events_a_day[1:])))


class _Recorder:
    """The size of each group in each run at the times that we report."""

    def __init__(self, times: Array, groups: int, runs: int) -> None:
        self.times = times
        self.groups = groups
        self.sizes = np.full((groups, len(times), runs), NOT_NOTED, dtype=np.int32)
        self.batches: list[list[Array]] = [[] for _ in range(min(runs, FOLLOWED_RUNS))]

    def note(self, who: Array, t: Array, states: Array, end: float) -> None:
        """Note each state in which a run was when it passed a time that we report, up to `end`.

        Run who[k] was in states[i, :, k] from t[i, k] until t[i + 1, k]. t is overwritten.
        """
        for number, run in enumerate(who[who < FOLLOWED_RUNS]):
            if len(self.batches[run]) < FOLLOWED_BATCHES:
                rows = np.column_stack([t[:, number], states[:, : self.groups, number]])
                self.batches[run].append(rows[rows[:, 0] <= end])
        # `columns` counts the times reported. Working in place is several times as fast here.
        columns = np.fmin(t, end, out=t)
        columns *= 1 / self.times[1]
        np.ceil(columns, out=columns)
        passes_a_time = columns[1:] > columns[:-1]
        i, k = np.divmod(np.flatnonzero(passes_a_time), len(who))
        column, run = columns[i, k].astype(int), who[k]
        for group in range(self.groups):
            self.sizes[group, column, run] = states[i, group, k]

    def completed(self, final: Array) -> Array:
        """All the sizes. Where nothing was noted, nothing had happened since the time before."""
        self.sizes[:, -1] = final[: self.groups]
        for column in range(1, len(self.times)):
            blank = self.sizes[:, column] == NOT_NOTED
            np.copyto(self.sizes[:, column], self.sizes[:, column - 1], where=blank)
        return self.sizes

    def event_rows(self) -> Iterator[Array]:
        """For each followed run, rows of t and the sizes: at its events, then at later times."""
        for run, batches in enumerate(self.batches):
            reported = np.column_stack([self.times, self.sizes[:, :, run].T])
            yield np.vstack([*batches, reported[self.times > batches[-1][-1, 0]]])


class _Simulation:
    """Takes all the runs through a stretch of time in which no Schedule changes."""

    def __init__(self, model: System, rates: Values, end: float, rng: np.random.Generator) -> None:
        self.model = model
        self.end = end
        self.rng = rng
        self.triggers = triggers_in(rates)
        self.rates = {name: x if name in self.triggers else float(x) for name, x in rates.items()}
        self.function = model.function("flows", rates, "numpy")
        self.divides = any(not flow.rate.is_polynomial() for flow in model.arrows)
        # A Trigger's row comes after those of the groups, and no event moves it.
        moves = [
            [flow.move(row) for flow in model.arrows] for row in (*model.groups, *self.triggers)
        ]
        self.move_steps = np.diff(np.array(moves, dtype=float), prepend=0)
        self.has_sums = any(flow.rate.has(sp.Add) for flow in model.arrows)

    def advance(self, state: Array, begin: float, recorder: _Recorder) -> Iterator[None]:
        """Change `state` into the state at the end. It yields after each batch of events."""
        # These have an entry, or a column, for each run that is still going.
        who = np.arange(state.shape[1])
        now, latest = np.full(len(who), begin), state
        while len(who):
            t, states = self.history(now, latest)
            going = t[-1] <= self.end
            finished = np.flatnonzero(~going)
            last_in_time = (t[:, finished] <= self.end).sum(axis=0) - 1
            state[:, who[finished]] = states[last_in_time, :, finished].T
            now, latest = t[-1].compress(going), states[-1].compress(going, axis=1)
            recorder.note(who, t, states, self.end)
            who = who.compress(going)
            yield

    def history(self, now: Array, state: Array) -> tuple[Array, Array]:
        """The time and the state of each run: now, and after each event of a batch."""
        runs = len(now)
        t = np.empty((BATCH + 1, runs))
        states = np.empty((BATCH + 1, *state.shape))
        t[0], states[0] = now, state
        reached = np.ones((len(self.model.arrows), runs))
        for i in range(BATCH):
            flows = self.flows(states[i])
            may_have_turned = i == 0 or self.has_sums  # a product keeps its sign
            if may_have_turned and any(np.any((x < 0) & (t[i] <= self.end)) for x in flows):
                raise SirkitError("A flow turned negative. Check the formulas and the rates.")
            sums = list(accumulate(flows))
            total = sums[-1]
            wait = self.rng.standard_exponential(runs)
            wait /= abs(total)  # with no flow the wait is infinite, even if the total is -0.0
            np.add(t[i], wait, out=t[i + 1])
            # Lay the flows end to end and pick a point: the event is the last flow that it
            # reaches. Adding up the steps from each flow's move to the next gives that flow's move.
            point = self.rng.random(runs)
            point *= total
            for j in range(1, len(sums)):
                reached[j] = point >= sums[j - 1]
            after = np.dot(self.move_steps, reached, out=states[i + 1])
            after += states[i]
        return t, states

    def flows(self, state: Array) -> list:
        """Each flow in each run. The Triggers are first switched, as the state requires."""
        sizes = state[: len(self.model.groups)]
        flows = self.function(sizes, self.switch_triggers(state).values(), 0)
        if self.divides:  # βSI/N is 0/0 once nobody is left
            return list(map(np.nan_to_num, flows))
        return flows

    def switch_triggers(self, state: Array) -> dict:
        """Bring the Triggers' rows up to date, and give the rates that follow for each run."""
        rates = dict(self.rates)
        for row, (name, trigger) in enumerate(self.triggers.items(), len(self.model.groups)):
            size = state[column_of(self.model, trigger.group)]
            state[row] = trigger.is_on(size, was_on=state[row] == 1)
            rates[name] = np.where(state[row], float(trigger.on), float(trigger.off))
        return rates
