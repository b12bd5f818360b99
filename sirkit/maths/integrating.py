"""Follow the equations while the rates are fixed, keeping small groups as accurate as large ones.

scipy's LSODA takes the steps. It is told to hold each group's error relative to that group's own
size. Otherwise a small I is lost in the noise: it turns negative, or its second wave never comes.

Between two waves I may fall to 1e-490, which no float can hold. So once a group is tiny we follow
the logarithms of the groups instead: (ln I)' = I'/I.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import mpmath
import numpy as np
from scipy.integrate import odeint

from lessonkit.errors import SirkitError
from sirkit.maths.inputs import Array
from sirkit.maths.system import System

TOLERANCE = 1e-11  # the error allowed in one step, as a share of each group
TINY = 1e-30  # under this, follow logarithms
FLOOR = 1e-200  # the least error that LSODA can be asked for
SMALLEST_LOG, LARGEST_LOG = -200, 230  # between these, products of groups fit in a float
MAX_STEPS, MAX_RESTARTS = 200_000, 200
_CANNOT_FOLLOW = (
    "The solution blows up, empties a group, or changes too fast to follow. Check the flows"
    " for a wrong sign, power or logarithm, and try smaller rates or a shorter time."
)

State = list  # the size of each group: a float, or an mpmath number if it is too small for one
Watcher = Callable[[float, State], None]  # is shown each time and state that LSODA tries


@dataclass(frozen=True)
class Stretch:
    """The start of a stretch of time in which no rate changes."""

    model: System
    rates: dict[str, float]
    begin: float
    state: State
    tolerance: float = TOLERANCE
    longest_step: float = math.inf
    negligible: float = 0  # an error that is allowed in any group, however small the group is
    looking_ahead: bool = False  # perhaps past a Trigger's switch, where a group may be negative

    def function(self, module: str = "math") -> Callable:
        """The slopes, as a function of the state, the values of the rates, and t."""
        return self.model.function("slopes", self.rates, module)

    def has_a_tiny_group(self) -> bool:
        return any(0 < size < TINY for size in self.state)

    def slopes(self) -> list:
        """The slopes at the start."""
        function = self.function("mpmath" if self.has_a_tiny_group() else "math")
        return function(self.state, self.rates.values(), self.begin)

    def after(self, days: float) -> "Stretch":
        """The rest of the stretch, from so many days later."""
        if days == 0:
            return self
        _, state = advance(self, np.array([days]))
        return replace(self, begin=self.begin + days, state=state)


def advance(stretch: Stretch, days: Array, watcher: Watcher | None = None) -> tuple[Array, State]:
    """A row for each of the `days` after the stretch's start, and the state on the last of them."""
    pieces: list[Array] = []
    for _ in range(MAX_RESTARTS):
        try:
            rows, state = _follow(stretch, days, watcher, may_restart=True)
            return np.concatenate([*pieces, rows]), state
        except _Restart as restart:
            [pause] = restart.args
        earlier = days[days <= pause]
        rows, state = _follow(stretch, np.append(earlier, pause), None, may_restart=False)
        pieces.append(rows[:-1])
        stretch = replace(stretch, begin=stretch.begin + pause, state=state)
        days = days[days > pause] - pause
    raise SirkitError(_CANNOT_FOLLOW)


class _Restart(Exception):
    """The method must change, on the day given: a group is now tiny, or has begun to fill."""


class _Sizes:
    """The equations as they stand: LSODA follows the size of each group."""

    def __init__(
        self, stretch: Stretch, last_day: float, watcher: Watcher | None, restart: bool
    ) -> None:
        self.stretch = stretch
        self.watcher = watcher
        self.restart_before = last_day if restart and not stretch.negligible else 0
        self.filled = [i for i, size in enumerate(stretch.state) if size > 0]
        # "Relative to its size" means nothing for an empty group, so it gets a fixed allowance.
        # That will do for good if it can only grow. Otherwise we restart once it has filled.
        smallest = min(filter(None, stretch.state), default=1)
        self.allowance = float(max(1e-15 * smallest, FLOOR))
        active = map(stretch.model.groups.index, stretch.model.active_groups)
        self.may_fill = sorted(i for i in active if stretch.state[i] == 0)

    def start(self) -> list[float]:
        return self.stretch.state

    def tolerances(self) -> tuple[float, list[float]]:
        """The relative error allowed, and the absolute error for each group."""
        errors = [FLOOR if size else self.allowance for size in self.stretch.state]
        return self.stretch.tolerance, [max(error, self.stretch.negligible) for error in errors]

    def sizes(self, rows: Array) -> tuple[Array, State]:
        """What LSODA found, as rows of sizes and as the last state."""
        return rows, rows[-1].tolist()

    def equations(self) -> Callable[[Array, float], list]:
        function = self.stretch.function()
        rates = self.stretch.rates.values()
        begin = self.stretch.begin
        inspect_under = math.inf if self.watcher or self.may_fill else TINY

        def slopes(y: Array, days: float) -> list:
            state = y.tolist()
            for size in state:  # this runs at every step, and a loop is quicker than min(state)
                if size < inspect_under:
                    self.inspect(days, state, self.filled)
                    break
            return function(state, rates, begin + days)

        return slopes

    def inspect(self, days: float, state: State, may_become_tiny: list[int]) -> None:
        """Show the watcher a state that LSODA is trying, and restart if the method must change."""
        if self.watcher:
            self.watcher(self.stretch.begin + days, state)
        if not 0 < days < self.restart_before:
            return
        for i in may_become_tiny:
            if state[i] < TINY:
                raise _Restart(days)
        for i in self.may_fill:
            if state[i] > 1e9 * self.allowance:
                raise _Restart(days)


class _Logarithms(_Sizes):
    """The same equations, for the logarithm of each group that is not empty."""

    def start(self) -> list[float]:
        return [float(mpmath.log(size)) if size > 0 else 0.0 for size in self.stretch.state]

    def tolerances(self) -> tuple[float, list[float]]:
        # An error in a logarithm is already relative to the group's size. LSODA insists on a
        # little more for large logarithms, whose last digits are rounded.
        error = self.stretch.tolerance / 10
        return error / 20, [error if size else self.allowance for size in self.stretch.state]

    def sizes(self, rows: Array) -> tuple[Array, State]:
        if rows[:, self.filled].max() > LARGEST_LOG:
            raise SirkitError(_CANNOT_FOLLOW)
        state = self.state_from(rows[-1].tolist(), mpmath.exp)
        rows[:, self.filled] = np.exp(rows[:, self.filled])
        return rows, [size if 0 < size < TINY else float(size) for size in state]

    def state_from(self, y: list[float], exp: Callable) -> State:
        for i in self.filled:
            y[i] = exp(min(y[i], LARGEST_LOG))  # LSODA may try a wild step before rejecting it
        return y

    def equations(self) -> Callable[[Array, float], list]:
        with_floats = math.exp, self.stretch.function()
        # mpmath is slower, but has no least number.
        with_mpmath = mpmath.exp, self.stretch.function("mpmath")

        def slopes(y: Array, days: float) -> list:
            logs = y.tolist()
            exp, function = with_floats if min(logs) > SMALLEST_LOG else with_mpmath
            state = self.state_from(logs, exp)
            self.inspect(days, state, may_become_tiny=[])
            changes = function(state, self.stretch.rates.values(), self.stretch.begin + days)
            for i in self.filled:
                changes[i] /= state[i]
            for i in self.may_fill:
                if 0 < changes[i] < 1e20 * FLOOR:
                    group = self.stretch.model.groups[i]
                    raise SirkitError(
                        f"At t = {self.stretch.begin + days:.4g}, {group} is empty and gains too"
                        " few people to follow (under 1e-180 a day). Solve for a shorter time, or"
                        f" start {group} above zero."
                    )
            return [max(-1e150, min(float(change), 1e150)) for change in changes]

        return slopes


def _follow(
    stretch: Stretch, days: Array, watcher: Watcher | None, may_restart: bool
) -> tuple[Array, State]:
    """One call of LSODA, with its failures put in words."""
    kind = _Logarithms if stretch.has_a_tiny_group() else _Sizes
    method = kind(stretch, days[-1], watcher, may_restart)
    relative, absolute = method.tolerances()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # odeint reports a failure by warning
            found = odeint(
                method.equations(),
                method.start(),
                np.append(0, days),
                rtol=relative,
                atol=absolute,
                h0=_first_step(stretch, days[-1]),
                hmax=stretch.longest_step,
                mxstep=MAX_STEPS + int(3 * days[-1] / stretch.longest_step),
            )
    except SirkitError:
        raise
    except ZeroDivisionError:
        raise SirkitError(
            "A flow divides by zero: by an empty group, a rate of 0, or the time t."
        ) from None
    except (ArithmeticError, ValueError, TypeError, Warning):
        raise SirkitError(_CANNOT_FOLLOW) from None
    if not np.isfinite(found).all():
        raise SirkitError(_CANNOT_FOLLOW)
    rows, state = method.sizes(found[1:])
    if rows.min() >= 0 or stretch.looking_ahead:
        return rows, state
    noise = 1e-12 * float(sum(stretch.state)) + 1e10 * FLOOR
    if rows.min() < -noise:
        row, column = np.argwhere(rows < -noise)[0]
        group = stretch.model.groups[column]
        raise SirkitError(
            f"{group} falls below zero by t = {stretch.begin + days[row]:.4g}. A flow out of"
            f" {group} must stop when {group} is empty, as min(5, {group}) does, and no flow may"
            " be negative: check the formulas and the rates."
        )
    return rows.clip(min=0), [max(size, 0.0) for size in state]


def _first_step(stretch: Stretch, last_day: float) -> float:
    """A millionth of the time in which the quickest group would double or vanish."""
    times = [min(last_day, stretch.longest_step)]
    for size, slope in zip(stretch.state, stretch.slopes(), strict=True):
        if size and slope:
            times.append(abs(size / slope))
    return 1e-6 * float(min(times))
