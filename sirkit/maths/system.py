"""From flows to differential equations: a group's slope is what enters minus what leaves."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any

import sympy as sp
from sympy.codegen.rewriting import expm1_opt, log1p_opt, optimize

from lessonkit.errors import SirkitError, suggest
from lessonkit.formulas.names import identity
from lessonkit.formulas.tokens import FLOW_FUNCTIONS, LACKING, no_such_function
from sirkit.maths.compiling import as_function
from sirkit.maths.flows import Flow, read_flow, read_groups
from sirkit.maths.inputs import Changing, Trigger, Values, amount, named

N = sp.Symbol("N")  # the total of all groups, unless the rates give it
PI = sp.Symbol("pi")  # 3.14159..., unless the rates give it
TIME = sp.Symbol("t")


class System:
    """A model's groups, rates and equations. `Model` adds all that can be done with them.

    >>> System({"S -> I": "beta*S*I", "I -> R": "gamma*I"}).slopes
    (-I*S*beta, I*S*beta - I*gamma, I*gamma)
    """

    def __init__(self, flows: Mapping[str, Any]) -> None:
        if not isinstance(flows, Mapping) or not flows:
            raise SirkitError('A model needs flows: {"S -> I": "beta*S*I", "I -> R": "gamma*I"}.')
        groups = read_groups(list(flows))
        arrows: list[Flow] = []
        rates: list[str] = []
        for arrow, formula in flows.items():
            flow = read_flow(arrow, formula, [*groups, "N", *rates])
            arrows.append(flow)
            names = {symbol.name for symbol in flow.rate.free_symbols}
            rates += sorted(names - {*groups, "N", "t", *rates})

        # Some books call the birth rate π, so pi counts as a rate unless it is part of an angle.
        waves = [wave for flow in arrows for wave in flow.rate.atoms(sp.sin, sp.cos)]
        has_pi = "pi" in rates
        if has_pi and any(wave.has(PI) for wave in waves):
            rates.remove("pi")

        self.flows = MappingProxyType({arrow: str(text) for arrow, text in flows.items()})
        self.arrows = tuple(arrows)
        self.groups = tuple(groups)
        self.rate_names = tuple(rates)
        self.symbols = tuple(sp.Symbol(group) for group in groups)
        self.slopes = tuple(self._slopes_from([flow.rate for flow in arrows]))
        self.uses_time = self._uses(TIME)
        self.optional_rates = ["N"] if self._uses(N) else []
        if has_pi:
            self.optional_rates.append("pi")
        self._compiled: dict[tuple, Callable] = {}

    def _uses(self, symbol: sp.Symbol) -> bool:
        return any(flow.rate.has(symbol) for flow in self.arrows)

    def _slopes_from(self, formulas: list[sp.Expr]) -> list[sp.Expr]:
        """The slope of each group, given a formula for each arrow."""
        slopes = []
        for group in self.groups:
            terms = [flow.move(group) * x for flow, x in zip(self.arrows, formulas, strict=True)]
            slopes.append(sp.Add(*terms))
        return slopes

    @cached_property
    def total(self) -> sp.Expr:
        """The sum of the groups, without any that only keeps a tally.

        >>> System({"S -> I": "beta*S*I/N", "-> cases": "beta*S*I/N"}).total
        I + S
        """
        return sp.Add(*(sp.Symbol(group) for group in self.groups if not self._is_tally(group)))

    def _is_tally(self, group: str) -> bool:
        """Whether the group just counts the people in another flow, or a share of them."""
        joining = [flow for flow in self.arrows if flow.target == group]
        if group in self.active_groups or any(flow.source for flow in joining):
            return False
        counted = joining[0].rate
        shares = [counted / flow.rate for flow in self.arrows if flow.source]
        return counted.has(*self.symbols) and any(not x.has(N, *self.symbols) for x in shares)

    @cached_property
    def conserves(self) -> bool:
        """Whether the total stays the same, whatever the rates."""
        change = sp.Add(*self.slopes).subs(N, self.total)
        return bool(sp.cancel(change) == 0)

    @cached_property
    def active_groups(self) -> set[str]:
        """The groups that a flow leaves or depends on. The others, like R in SIR, only fill up."""
        sources = {flow.source for flow in self.arrows}
        return {group for group in self.groups if group in sources or self._uses(sp.Symbol(group))}

    @property
    def closed_slopes(self) -> list[sp.Expr]:
        """The slopes, with N written out as the total unless it is a constant."""
        constants = [*self.rate_names, "N"] if self.conserves else self.rate_names
        return self.formulas("slopes", constants)

    def formulas(self, what: str, rates: Collection[str]) -> list[sp.Expr]:
        """The "slopes" or the "flows", with N and pi written out unless the rates give them."""
        defaults = {N: self.total, PI: sp.pi}
        given = {*rates, *self.groups}
        meanings = {symbol: value for symbol, value in defaults.items() if symbol.name not in given}
        flows = [flow.rate.subs(meanings) for flow in self.arrows]
        return self._slopes_from(flows) if what == "slopes" else flows

    def function(self, what: str, names: Collection[str], module: str = "math") -> Callable:
        """The "slopes" or the "flows" as a fast function of the groups and then the `names`.

        The names are those of the rates, and "t" if the model uses it.
        """
        key = (what, tuple(names), module)
        if key not in self._compiled:
            if self.uses_time and "t" not in names:
                raise SirkitError("This cannot be done for a model whose flows use t.")
            arguments = [*self.symbols, *map(sp.Symbol, names)]
            self._compiled[key] = self._compile(what, names, arguments, module)
        return self._compiled[key]

    def right_hand_side(self, rates: Collection[str], module: str = "math") -> Callable:
        """The slopes as a fast function of three things: the groups, these rates, and t."""
        key = ("right-hand side", tuple(rates), module)
        if key not in self._compiled:
            arguments = [self.symbols, [sp.Symbol(name) for name in rates], TIME]
            self._compiled[key] = self._compile("slopes", rates, arguments, module)
        return self._compiled[key]

    def _compile(self, what: str, rates: Collection[str], arguments: list, module: str) -> Callable:
        formulas = [self._safe_for_few(flow) for flow in self.formulas("flows", rates)]
        if what == "slopes":
            formulas = self._slopes_from(formulas)
        return as_function(arguments, formulas, module, cse=True)

    def _safe_for_few(self, flow: sp.Expr) -> sp.Expr:
        """The flow, written so that 1 − exp(−I) and ln(1 + I) do not round to 0 when I is tiny."""
        if any(part.has(*self.symbols, N) for part in flow.atoms(sp.exp, sp.log)):
            return optimize(flow, [expm1_opt, log1p_opt])
        return flow

    def checked(self, start: Values, rates: Values) -> tuple[dict[str, Any], dict[str, Any]]:
        """The start and the rates in the model's order, or an error that says what to change."""
        start = named(start, self.groups, "start")
        rates = self.named_rates(rates, self.rate_names)
        for name, value in start.items():
            start[name] = amount(value, f"The start of {name}")
        for name, rate in rates.items():
            if isinstance(rate, Trigger):
                column_of(self, rate.group)
            if not isinstance(rate, Changing):
                rates[name] = amount(rate, f"The rate {name}")
        return start, rates

    def named_rates(self, rates: Values, needed: Collection[str]) -> dict[str, Any]:
        """The rates under the model's spelling and in its order. Those `needed` must be there."""
        if isinstance(rates, Mapping):
            missing = [name for name in needed if name not in rates]
            for name in missing:
                if any(identity(key) == identity(name) for key in rates):
                    continue  # it is there in another spelling
                if name == "pi":
                    rates = {**rates, "pi": math.pi}
                elif name in FLOW_FUNCTIONS or self._before_bracket(name):
                    raise SirkitError(
                        f"`rates` has no value for {name}. If it is a rate, add it."
                        f" {no_such_function(name)}"
                    )
        others = [name for name in (*self.rate_names, *self.optional_rates) if name not in needed]
        return named(rates, list(needed), "rates", optional=others)

    def refuse_lacking_functions(self, given: Collection[str] = ()) -> None:
        """tan(S) is a rate times S only if a value is given for tan."""
        for name in self.rate_names:
            if name not in given and LACKING.fullmatch(name) and self._before_bracket(name):
                advice = f"For a rate called {name}, put * after it."
                raise SirkitError(f"{no_such_function(name)} {advice}")

    def _before_bracket(self, name: str) -> bool:
        called = re.compile(rf"(?<![A-Za-z_]){re.escape(name)}\s*(\\left)?[(\[{{]")
        return any(called.search(text) for text in self.flows.values())


def column_of(model: System, group: Any) -> int:
    """Where a group comes in the model's order.

    >>> column_of(System({"S -> I": "beta*S*I"}), "I")
    1
    """
    if str(group) not in model.groups:
        raise SirkitError(
            f"There is no group {group!r}.{suggest(group, model.groups)}"
            f" The groups are {', '.join(model.groups)}."
        )
    return model.groups.index(str(group))
