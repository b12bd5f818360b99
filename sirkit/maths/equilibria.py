"""Find where all the slopes are zero, as one does by hand: factor, choose a case, substitute.

Handing the whole system to `sympy.solve` can lose a family of solutions when the equations
share a factor, so that is the last resort.
"""

from collections.abc import Iterator, Sequence

import sympy as sp

from lessonkit.errors import SirkitError
from lessonkit.limit import ProcessorLimit, TooSlow
from sirkit.maths.flows import with_positive_letters
from sirkit.maths.reproduction import factored

State = dict[sp.Symbol, sp.Expr]
SECONDS = 5


def equilibria(equations: Sequence[sp.Expr], groups: Sequence[sp.Symbol]) -> list[State]:
    """Every solution that people could be in, the ones with most empty groups first."""
    for part in sp.Tuple(*equations).atoms(sp.Min, sp.Max, sp.Abs, sp.sin, sp.cos, sp.tanh):
        if part.has(*groups):  # sympy would find only some of the solutions, and would not say so
            raise SirkitError(
                f"I cannot find formulas for the equilibria when a group is inside"
                f" {part.func.__name__.lower()}(...). Solve the model for a long time"
                " instead, and see where it settles: .solve(...).final"
            )
    try:
        with ProcessorLimit(SECONDS):
            found = [
                {group: factored(value) for group, value in case.items()}
                for case in _cases(equations, {group: group for group in groups})
            ]
            kept: list[State] = []  # leaving out any state that is one of a family
            for state in sorted(found, key=lambda state: -len(_free(state))):
                if _possible(state, equations) and not any(_within(state, x) for x in kept):
                    kept.append(state)
    except (TooSlow, NotImplementedError, sp.PolynomialError):
        raise SirkitError(
            f"sympy could not find formulas for these equilibria in {SECONDS} seconds. Solve the"
            " model for a long time instead, and see where it settles: .solve(...).final"
        ) from None
    return sorted(kept, key=lambda state: -list(state.values()).count(0))


def _free(state: State) -> list[sp.Symbol]:
    """The groups that may still take any value."""
    return [group for group, value in state.items() if value == group]


def _cases(equations: Sequence[sp.Expr], state: State) -> Iterator[State]:
    """Each way to make the equations zero, given what the state has already settled."""
    unknowns = _free(state)[::-1]  # solve for the last group first, so that S is the one left free
    # A fraction is zero when its top is. The simplest equation is tried first.
    tops = [sp.numer(sp.factor(equation)) for equation in equations]
    tops = sorted(filter(None, tops), key=sp.count_ops)
    if not tops:
        yield state
        return
    if any(not top.has(*unknowns) for top in tops):
        return  # it would take special values of the rates

    for top in tops:
        factors = [part.as_base_exp()[0] for part in sp.Mul.make_args(top) if part.has(*unknowns)]
        steps = [_isolate(factor, unknowns) for factor in factors]
        if all(steps):
            for step in steps:
                yield from _cases([top.subs(step) for top in tops], _substituted(step, state))
            return
    for solution in sp.solve(tops, unknowns, dict=True):
        yield _substituted(solution, state)


def _substituted(solution: State, state: State) -> State:
    """The state, with the solution put into each of its values."""
    return {group: value.subs(solution) for group, value in state.items()}


def _isolate(factor: sp.Expr, unknowns: list[sp.Symbol]) -> State:
    """{x: -b/a} if the factor is a·x + b, where a cannot be zero; otherwise {}."""
    for x in unknowns:
        a = factor.diff(x)
        never_zero = not a.has(*unknowns) or _signed(sp.factor(a), unknowns).is_nonzero
        if a != 0 and not a.has(x) and never_zero:
            return {x: -factor.subs(x, 0) / a}
    return {}


def _signed(expr: sp.Expr, groups: Sequence[sp.Symbol]) -> sp.Expr:
    """The expression, knowing that rates are positive and groups are not negative."""
    _, signed = with_positive_letters(expr)
    signed |= {group: sp.Dummy(nonnegative=True) for group in groups}
    return expr.xreplace(signed)


def _possible(state: State, equations: Sequence[sp.Expr]) -> bool:
    """Whether nothing is divided by zero in this state, and no group has to be negative."""
    if any(equation.xreplace(state).has(sp.nan, sp.zoo) for equation in equations):
        return False
    return not any(_signed(size, list(state)).is_negative for size in state.values())


def _within(state: State, family: State) -> bool:
    """Whether some choice of the family's free groups gives the state."""
    return all(sp.cancel(family[group].xreplace(state) - state[group]) == 0 for group in state)
