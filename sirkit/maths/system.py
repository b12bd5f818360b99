"""From flows to differential equations: a group's slope is what enters minus what leaves."""

import inspect
import linecache
import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import Literal, Self

import sympy as sp
from sympy.codegen.rewriting import expm1_opt, log1p_opt, optimize
from sympy.utilities.iterables import connected_components

from lessonkit.errors import SirkitError, listed, suggest
from lessonkit.formulas.names import identity, spelt_out
from lessonkit.formulas.tokens import FLOW_FUNCTIONS, LACKING, no_such_function
from sirkit.maths.flows import Flow, Formula, read_flow, read_groups
from sirkit.maths.inputs import Schedule, Trigger, Values, amount, amounts, named

N = sp.Symbol("N")  # the total of all groups, unless the rates give it
PI = sp.Symbol("pi")  # 3.14159..., unless the rates give it
TIME = sp.Symbol("t")
# Python drops the first of the two before we see the flows, so only its rates are left to show it.
REPEATED_ARROW = (
    " If you wrote an arrow twice, Python kept only the second: write it once, with its two"
    " flows added."
)


class System:
    """A model's groups, rates and equations. `Model` adds all that can be done with them.

    `flows` maps each arrow to its formula. `_given` is for `read_with`: names to keep whole.

    >>> System({"S -> I": "beta*S*I", "I -> R": "gamma*I"}).slopes
    (-I*S*beta, I*S*beta - I*gamma, I*gamma)
    """

    def __init__(self, flows: Mapping[str, Formula], _given: Sequence[str] = ()) -> None:
        if not isinstance(flows, Mapping) or not flows:
            raise SirkitError('A model needs flows: {"S -> I": "beta*S*I", "I -> R": "gamma*I"}.')
        groups = read_groups(flows)
        arrows: list[Flow] = []
        rates: list[str] = []
        used: set[str] = set()
        for arrow, formula in flows.items():
            flow = read_flow(arrow, formula, [*_given, *groups, "N", *rates])
            arrows.append(flow)
            used.update(map(str, flow.rate.free_symbols))
            rates += sorted(used - {*groups, "N", "t", *rates})

        self.arrows = tuple(arrows)
        # Some books call the birth rate π, so pi counts as a rate unless it is part of an angle.
        waves = [wave for flow in arrows for wave in flow.rate.atoms(sp.sin, sp.cos)]
        if "pi" in rates and any(wave.has(PI) for wave in waves):
            rates.remove("pi")

        self.flows = MappingProxyType({flow.arrow: flow.text for flow in arrows})
        self.links = [(flow.source, flow.target) for flow in arrows if flow.source and flow.target]
        self.groups = tuple(groups)
        self.rate_names = tuple(rates)
        self.allowed_rates = rates + sorted(used & {"N", "pi"})  # these two need not be given
        self.symbols = tuple(map(sp.Symbol, groups))
        self.slopes = tuple(self.slopes_from([flow.rate for flow in arrows]))
        self.uses_time = "t" in used
        # The groups that a flow leaves or depends on. The others, like R in SIR, only fill up.
        self.active_groups = set(groups) & {*used, *(flow.source for flow in arrows)}
        factors = [factor for flow in arrows for factor in sp.Mul.make_args(flow.rate)]
        # A share is a rate such as p in (1 − p)μN. Above 1, it would make that flow negative.
        self.shares = [name for name in rates if 1 - sp.Symbol(name) in factors]
        self._given = _given
        self._said: set[str] = set()

    def __reduce__(self) -> tuple:
        """Compiled functions cannot be pickled, so a copy is read afresh from the flows."""
        return type(self), (dict(self.flows), self._given)

    def read_with(self, *rates: Values | None) -> Self:
        """The model in which each name that the rates give is one rate, even gammaH or abs.

        It prints what had to be guessed, once for each model.
        """
        given = {spelt_out(str(name)) for x in rates if isinstance(x, Mapping) for name in x}
        model = self._reread(*sorted(given))
        notes = [guess for flow in model.arrows for guess in flow.guesses]
        if "N" in model.allowed_rates and "N" not in given and len(model.populations) > 1:
            notes.append(
                f"Unless the rates give it, N adds up {listed(map(' + '.join, model.populations))},"
                " though no arrow joins them. To count only one of these, write that sum, in"
                " brackets, in place of N."
            )
        for note in notes:
            if note not in self._said:
                self._said.add(note)
                print(note)
        return model

    @lru_cache(maxsize=32)  # noqa: B019 (it keeps a few models alive, which is harmless)
    def _reread(self, *names: str) -> Self:
        # A word that was left whole stays so, but for one like mu_hS_h, which may hold a rate.
        whole = [name for name in self.rate_names if name.count("_") < 2]
        model = type(self)(self.flows, [*names, *whole])
        model._said = self._said
        return self if model.arrows == self.arrows else model

    @cached_property
    def populations(self) -> list[list[str]]:
        """The sets of groups between which nobody can move, such as people and mosquitoes."""
        return connected_components((self.people, self.links))

    def slopes_from(self, formulas: list[sp.Expr]) -> list[sp.Expr]:
        """The slope of each group, given a formula for each arrow."""
        flows = list(zip(self.arrows, formulas, strict=True))
        return [sum(flow.move(group) * x for flow, x in flows) for group in self.groups]

    @cached_property
    def people(self) -> list[str]:
        """The groups that count in N: all but those that only keep a tally."""
        return [group for group in self.groups if not self._is_tally(group)]

    def population(self, sizes: Values) -> float:
        """N, when the groups have these sizes. A group that is left out is empty."""
        return float(sum(sizes.get(group, 0) for group in self.people))

    @cached_property
    def total(self) -> sp.Expr:
        """The sum of the groups, without any that only keeps a tally.

        >>> System({"S -> I": "beta*S*I/N", "-> cases": "beta*S*I/N"}).total
        I + S
        """
        return sp.Add(*map(sp.Symbol, self.people))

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
        return self.keeps_total(self.groups)

    def keeps_total(self, groups: Sequence[str]) -> bool:
        """Whether the sum of these groups stays the same, whatever the rates."""
        change: sp.Expr = sum(self.slopes[column_of(self, group)] for group in groups)
        return sp.cancel(change.subs(N, self.total)) == 0

    @property
    def closed_slopes(self) -> list[sp.Expr]:
        """The slopes, with N written out as the total unless it is a constant."""
        constants = [*self.rate_names, "N"] if self.conserves else self.rate_names
        return self.slopes_from(self.formulas(constants))

    def formulas(self, rates: Collection[str]) -> list[sp.Expr]:
        """The flows, with N and pi written out unless the rates give them."""
        defaults = {N: self.total, PI: sp.pi}
        meanings = {x: defaults[x] for x in defaults if x.name not in (*rates, *self.groups)}
        return [flow.rate.subs(meanings) for flow in self.arrows]

    def function(
        self, what: Literal["slopes", "flows"], rates: Collection[str], module: str = "math"
    ) -> Callable:
        """The slopes or the flows as a fast function of three things: the groups, the rates and t.

        `module` is what it calculates with: "math", "numpy" or "mpmath".
        """
        return self._compile(what, tuple(rates), module)

    @lru_cache(maxsize=256)  # noqa: B019
    def _compile(self, what: str, rates: tuple, module: str) -> Callable:
        formulas = []
        for flow in self.formulas(rates):
            if any(part.has(*self.symbols, N) for part in flow.atoms(sp.exp, sp.log)):
                # Or else 1 − exp(−I) and ln(1 + I) would round to 0 when I is tiny.
                flow = optimize(flow, [expm1_opt, log1p_opt])
            formulas.append(flow)
        if what == "slopes":
            formulas = self.slopes_from(formulas)
        arguments = [self.symbols, list(map(sp.Symbol, rates)), TIME]
        function = sp.lambdify(arguments, formulas, module, dummify=True, cse=True)
        # Otherwise sympy removes this entry during some later garbage collection. If Python is
        # going through the cache just then, as it does to show an error, 3.11 has a KeyError.
        linecache.cache.pop(function.__code__.co_filename, None)
        return function

    def checked(self, start: Values, rates: Values) -> tuple[dict, dict]:
        """The start and the rates in the model's order, or an error that says what to change."""
        start = named(start, self.groups, "start")
        rates = self.named_rates(rates, self.rate_names)
        for name, rate in rates.items():
            if isinstance(rate, Trigger):
                column_of(self, rate.group)
            elif isinstance(rate, Schedule):
                continue
            elif isinstance(rate, Mapping | list) or inspect.isfunction(rate):
                raise SirkitError(
                    f"The rate {name} must be one number. For a rate that changes on set days,"
                    " give a Schedule, as in sk.Schedule({0: 0.5, 20: 0.1}). For one that changes"
                    " smoothly, write its formula in the flow, with t for the time."
                )
            else:
                rates[name] = amount(rate, f"The rate {name}")
        return amounts(start, "The start of"), rates

    def named_rates(self, rates: Values, needed: Collection[str]) -> dict:
        """The rates under the model's spelling and in its order. Those `needed` must be there."""
        if isinstance(rates, Mapping):
            if "t" in rates:
                raise SirkitError(
                    "In a flow, t is the time, so it cannot be a rate. Call yours something else,"
                    " such as tau, both in the flows and in the rates."
                )
            given = set(map(identity, rates))
            for name in needed:
                if identity(name) in given:
                    continue
                if name == "pi":
                    rates = {**rates, "pi": math.pi}
                elif name in FLOW_FUNCTIONS or self._before_bracket(name):
                    raise SirkitError(
                        f"`rates` has no value for {name}. If it is a rate, add it."
                        f" {no_such_function(name)}"
                    )
        return named(rates, needed, "rates", self.allowed_rates, advice=REPEATED_ARROW)

    def refuse_lacking_functions(self, given: Collection[str] = ()) -> None:
        """tan(S) is a rate times S only if a value is given for tan."""
        for name in self.rate_names:
            if name not in given and LACKING.fullmatch(name) and self._before_bracket(name):
                advice = f"For a rate called {name}, put * after it."
                raise SirkitError(f"{no_such_function(name)} {advice}")

    def _before_bracket(self, name: str) -> bool:
        called = re.compile(rf"(?<![A-Za-z_]){re.escape(name)}\s*(\\left)?[(\[{{]")
        return any(map(called.search, self.flows.values()))


def column_of(model: System, group: str) -> int:
    """Where a group comes in the model's order, or an error if there is no such group."""
    if str(group) not in model.groups:
        raise SirkitError(
            f"There is no group {group!r}.{suggest(group, model.groups)}"
            f" The groups are {', '.join(model.groups)}."
        )
    return model.groups.index(str(group))
