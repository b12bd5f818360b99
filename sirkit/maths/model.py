"""A model is written once, as flows between groups. Everything else follows from that."""

from collections.abc import Sequence
from fractions import Fraction

import sympy as sp
from numpy.typing import ArrayLike

from lessonkit.errors import SirkitError
from lessonkit.formulas.names import name_tex
from lessonkit.formulas.showing import Typeset, aligned
from sirkit.maths import chance, equilibria, reproduction, solving, stepping
from sirkit.maths.chance import Runs
from sirkit.maths.inputs import Values, time_grid
from sirkit.maths.run import Run
from sirkit.maths.system import TIME, N, System


class Model(System):
    """Groups of people and the flows between them, in people per day.

    `flows` maps each arrow to its formula. "-> S" enters and "S ->" leaves.
    N is the total of all groups, unless the rates give it.
    A flow may also use t, pi, exp, ln, sqrt, sin, cos, tanh, abs, min and max.

    >>> sir = Model({"S -> I": "beta*S*I", "I -> R": "gamma*I"})
    >>> sir.groups, sir.rate_names
    (('S', 'I', 'R'), ('beta', 'gamma'))
    """

    def solve(
        self,
        start: Values,
        rates: Values,
        until: float | None = None,
        times: ArrayLike | None = None,
    ) -> Run["Model"]:
        """Solve the differential equations from t = 0, up to `until` or at the given `times`.

        `start` gives the size of each group at t = 0. `rates` gives each rate, as a number, a
        Schedule or a Trigger. `until` is the last day. `times` lists days, in rising order.

        >>> from sirkit.models import sir
        >>> sir.solve({"S": 100, "I": 1, "R": 0}, {"beta": 0.01, "gamma": 0.125}, times=[2, 3])
        t        S        I         R
        2  94.7935  5.53816  0.668372
        3  87.0822  12.1888   1.72897
        """
        model = self.read_with(rates)
        start, rates = model.checked(start, rates)
        t = time_grid(until, times)
        found = solving.solution(model, start, rates, t)
        return Run(model, start, rates, t, found.y, switches=found.switches)

    def euler(self, start: Values, rates: Values, dt: float | Fraction, steps: int) -> Run["Model"]:
        """Take `steps` Euler steps of `dt` days each. `start` and `rates` are as for `solve`.

        Fractions stay exact, and nothing is clipped at zero.

        >>> from fractions import Fraction
        >>> from sirkit.models import sir
        >>> rates = {"beta": Fraction(1, 100), "gamma": Fraction(1, 8)}
        >>> sir.euler({"S": 100, "I": 1, "R": 0}, rates, dt=1, steps=1)["I"][-1]
        Fraction(15, 8)
        """
        return stepping.euler(self.read_with(rates), start, rates, dt, steps)

    def simulate(
        self, start: Values, rates: Values, until: float, runs: int = 1, seed: int | None = None
    ) -> Runs["Model"]:
        """Follow whole people through random events up to day `until`, `runs` times over.

        `start` and `rates` are as for `solve`, with whole numbers of people. The same `seed`
        gives the same runs again.

        >>> from sirkit.models import sir
        >>> start, rates = {"S": 99, "I": 1, "R": 0}, {"beta": 0.0023, "gamma": 0.1}
        >>> runs = sir.simulate(start, rates, until=500, runs=1000, seed=1)
        >>> runs.final["R"].shape, runs["I"].shape
        ((1000,), (1000, 201))
        """
        return chance.simulate(self.read_with(rates), start, rates, until, runs, seed)

    def equations(self) -> list[sp.Eq]:
        """The differential equations, one for each group.

        >>> from sirkit.models import sir
        >>> sir.equations()[1]
        Eq(Derivative(I, t), I*S*beta - I*gamma)
        """
        self._check_reading()
        return Typeset(
            sp.Eq(sp.Derivative(symbol, TIME), slope, evaluate=False)
            for symbol, slope in zip(self.symbols, self.slopes, strict=True)
        )

    def jacobian(self) -> sp.Matrix:
        """The derivative of each equation (a row) with respect to each group (a column).

        >>> from sirkit.models import sir
        >>> sir.jacobian()[1, :]
        Matrix([[I*beta, S*beta - gamma, 0]])
        """
        self._check_reading()
        slopes = sp.Matrix(self.closed_slopes)
        # sympy can differentiate abs only if it knows that the letters are real numbers.
        real = {symbol: sp.Dummy(real=True) for symbol in {*slopes.free_symbols, *self.symbols}}
        back = {dummy: symbol for symbol, dummy in real.items()}
        return slopes.xreplace(real).jacobian([real[x] for x in self.symbols]).xreplace(back)

    def equilibria(self) -> list[dict[sp.Symbol, sp.Expr]]:
        """The states in which nothing changes, leaving out any with a group that must be negative.

        A group that may take any value stands for itself. With separate populations, each whose
        size is fixed has a total of its own, named after its first group: N_S, say.

        >>> from sirkit.models import sir, vaccination
        >>> sir.equilibria(), vaccination.equilibria()
        ([{S: S, I: 0, R: N - S}], [{S: 0, I: 0, R: N}])
        """
        self._check_reading()
        if self.uses_time:
            raise SirkitError(
                "These flows change with t, so the model has no equilibria to find. Put a rate in"
                " place of the part with t, or solve for a long time and look at the pattern."
            )
        if "N" in self.allowed_rates and not self.conserves:
            print(f"This takes N to be {self.total}. If your rates give N, call it N_0 instead.")
        equations = self.closed_slopes
        for groups in filter(self.keeps_total, self.populations):
            total = N
            if len(self.populations) > 1:
                total = sp.Symbol(f"N_{groups[0]}")
                print(f"{total} stands for {' + '.join(groups)}, which never changes.")
            equations.append(sum(map(sp.Symbol, groups)) - total)
        return Typeset(equilibria.equilibria(equations, self.symbols))

    def reproduction_number(
        self,
        state: Values | None = None,
        rates: Values | None = None,
        infected: Sequence[str] | None = None,
    ) -> sp.Expr | float:
        """How many people one case infects while cases are rare. It is R₀ if all are susceptible.

        It is a formula, or a number if given both a `state` (the size of each group that is not
        infected) and the `rates`. `infected` names the groups that carry the disease, where the
        flows do not make that plain. A mosquito counts as a case, so from person to person the
        number is the square of this one.

        >>> from sirkit.models import seir, sir
        >>> sir.reproduction_number()
        S*beta/gamma
        >>> rates = {"beta": 0.003, "sigma": 0.2, "gamma": 0.1}
        >>> round(seir.reproduction_number({"S": 100, "R": 0}, rates, infected=["E", "I"]), 9)
        3.0
        """
        if state is None and rates is None:
            self._check_reading()
            return reproduction.formula(self, infected)
        if state is None or rates is None:
            raise SirkitError("Give both a state and the rates for a number, or neither.")
        return reproduction.number(self.read_with(rates), state, rates, infected)

    def _check_reading(self) -> None:
        """For the methods that take no rates, which cannot settle what a doubtful word means."""
        self.read_with().refuse_lacking_functions()

    def __repr__(self) -> str:
        return f"Model({dict(self.flows)})"

    def _repr_latex_(self) -> str:
        rows = [f"{name_tex(group)}' &={self._slope_tex(group)}" for group in self.groups]
        return rf"${aligned(rows)}$"

    def _slope_tex(self, group: str) -> str:
        """The flows into and out of the group, each as it was written."""
        terms = ""
        for flow in self.arrows:
            if flow.move(group):
                sign = "+" if flow.target == group else "-"
                needs_brackets = flow.rate.is_Add or flow.tex.startswith("-")
                tex = rf"\left({flow.tex}\right)" if needs_brackets else flow.tex
                terms += f" {sign} {tex}"
        return terms.removeprefix(" +")


def require_model(model: object) -> None:
    """Refuse anything but a Model, such as the dictionary of flows that would make one."""
    if not isinstance(model, Model):
        raise SirkitError(
            "This needs a model first: sk.models.sir, say, or sk.Model(flows) for a dictionary"
            " of flows."
        )
