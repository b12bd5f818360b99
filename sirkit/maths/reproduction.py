"""The reproduction number of any model, by the next-generation matrix.

While cases are rare, the infected groups x follow x' = (F − V)x. F holds the new infections, and V
every other way into or out of those groups. An entry of F V⁻¹ counts the cases of one kind that a
case of another kind causes, and the reproduction number is this matrix's largest eigenvalue
(van den Driessche and Watmough 2002, Mathematical Biosciences 180:29).
"""

from collections.abc import Iterable, Sequence

import numpy as np
import sympy as sp

from lessonkit.errors import SirkitError, listed
from lessonkit.limit import ProcessorLimit, TooSlow
from sirkit.maths.flows import Flow, when_few, with_positive_letters
from sirkit.maths.inputs import Changing, Values, amount, amounts, named
from sirkit.maths.system import PI, TIME, N, System, column_of

SECONDS = 5
_NAME_THEM = 'Name the groups that carry the disease, as in infected=["E", "I"].'
_NO_FORMULA = (
    "I cannot find one short formula for this model's reproduction number. Give a state and the"
    " rates, as in reproduction_number(start, rates), to get its value."
)
_NO_WAY_OUT = (
    "Some of the infected never recover or leave, so one case infects without end. Check that"
    " there is a way out of the infected groups, at a rate above 0."
)


def formula(model: System, infected: Sequence[str] | None) -> sp.Expr:
    """The reproduction number in the rates and the uninfected groups."""
    F, V = _matrices(model, _checked(model, infected), {})
    try:
        with ProcessorLimit(SECONDS):
            if sp.cancel(V.det()) == 0:
                raise SirkitError(_NO_WAY_OUT)
            # V.inv() would try complex numbers in V, which a min or a max in it refuses.
            K = (F * V.LUsolve(sp.eye(V.rows))).applyfunc(sp.factor)
            # Kinds of case that do not lead to each other, like two strains, have a number each.
            blocks = [K[kinds, kinds] for kinds in K.strongly_connected_components()]
            numbers = [_largest_eigenvalue(block) for block in blocks if any(block)]
    except TooSlow:
        raise SirkitError(_NO_FORMULA) from None
    return sp.Max(*numbers) if numbers else sp.Integer(0)


def number(model: System, state: Values, rates: Values, infected: Sequence[str] | None) -> float:
    """The reproduction number with the uninfected groups as they are in the state."""
    infected = _checked(model, infected)
    F, V = _matrices(model, infected, _values(model, state, rates, infected))
    try:
        new, moves = np.array(F, dtype=float), np.array(V, dtype=float)
    except TypeError:
        raise SirkitError("A flow has no value in this state. Check it, and the rates.") from None
    if np.linalg.matrix_rank(moves) < len(infected):
        raise SirkitError(_NO_WAY_OUT)
    days_spent = np.linalg.inv(moves)  # in each group, by a case that starts in each group
    if new.min() < 0 or days_spent.min() < -1e-9 * days_spent.max():
        raise SirkitError("A flow is negative in this state. Check the formulas and the rates.")
    largest = np.abs(np.linalg.eigvals(new @ days_spent)).max()
    return float(f"{largest:.14g}")  # the digits after these are rounding error


def infected_groups(model: System) -> list[str]:
    """The groups on the way from catching the disease to passing it on.

    >>> from sirkit.models import seir
    >>> infected_groups(seir)
    ['E', 'I']
    """
    causes = {flow: _causes(model, flow) for flow in model.arrows if flow.target}
    at_risk = {flow.source for flow in causes if causes[flow] and flow.source}
    births = [flow for flow in causes if not flow.source and flow.target in at_risk]
    infections = [flow for flow in causes if causes[flow] and flow not in births]
    moves = [(flow.source, flow.target) for flow in causes if flow.source and not causes[flow]]

    after_catching = _reachable([flow.target for flow in infections], moves)
    infectious = [group for flow in infections for group in causes[flow]]
    before_passing_on = _reachable(infectious, [(target, source) for source, target in moves])
    infected = after_catching & before_passing_on
    if not infected or infected & at_risk:
        raise SirkitError(f"I cannot tell from the flows which groups are infected. {_NAME_THEM}")
    return [group for group in model.groups if group in infected]


def _causes(model: System, flow: Flow) -> list[str]:
    """The other groups that bring a flow about, as I does βSI. It needs at least one of them."""
    others = set(model.groups) - {flow.source}
    if not flow.stops_without(others):
        return []
    return [group for group in others if not flow.stops_without(others - {group})]


def _reachable(groups: Iterable[str | None], moves: Sequence[tuple]) -> set:
    """The groups, and all those to which some chain of moves leads from them."""
    reached = set(groups)
    for _ in moves:
        reached |= {target for source, target in moves if source in reached}
    return reached


def _checked(model: System, infected: Sequence[str] | None) -> list[str]:
    if infected is None:
        return infected_groups(model)
    if isinstance(infected, str):
        infected = [infected]
    if not isinstance(infected, Iterable) or not infected:
        raise SirkitError(f"`infected` must be a list of groups. {_NAME_THEM}")
    return sorted(set(map(str, infected)), key=lambda group: column_of(model, group))


def _values(model: System, state: Values, rates: Values, infected: list[str]) -> dict:
    """A number for each letter in the flows of the infected, except for the infected groups."""
    uninfected = [group for group in model.groups if group not in infected]
    sizes = amounts(named(state, uninfected, "state", optional=infected), "The size of")
    used = {symbol.name for flow in _touching(model, infected) for symbol in flow.rate.free_symbols}
    rates = model.named_rates(rates, [name for name in model.rate_names if name in used])
    values = {"N": model.population(sizes)} | {group: sizes[group] for group in uninfected}
    for name in used & set(rates):
        if isinstance(rates[name], Changing):
            raise SirkitError(f"The reproduction number needs one value of {name}. Give a number.")
        values[name] = amount(rates[name], f"The rate {name}")
    return {sp.Symbol(name): sp.sympify(value) for name, value in values.items()}


def _touching(model: System, infected: list[str]) -> list[Flow]:
    return [flow for flow in model.arrows if flow.source in infected or flow.target in infected]


def _matrices(model: System, infected: list[str], values: dict) -> tuple[sp.Matrix, sp.Matrix]:
    """F and V, with a row and a column for each infected group."""
    flows = _touching(model, infected)
    if any(flow.rate.has(TIME) for flow in flows):
        raise SirkitError(
            "These flows change with t, so they have no single reproduction number. Put a rate in"
            " place of the part with t, such as its average."
        )
    infections = [flow for flow in flows if flow.source not in infected]
    if any(flow.source for flow in infections):
        # Leave out shedding, as in "-> W": "xi*I". Those who drink the water are the new cases.
        infections = [x for x in infections if x.source or x.rate.has(sp.Symbol(x.target), N)]
    if not infections:
        raise SirkitError(f"No flow brings new cases into {listed(infected)}. {_NAME_THEM}")
    if "pi" not in (*model.rate_names, *model.groups):
        values = {PI: sp.pi, **values}
    F = V = sp.zeros(len(infected))
    for flow in flows:
        moves = sp.Matrix([flow.move(group) for group in infected])
        change = moves * _per_case(flow, infected, values)
        if flow in infections:
            F = F + change
        else:
            V = V - change
    return F, V


def _per_case(flow: Flow, infected: list[str], values: dict) -> sp.Matrix:
    """The flow's derivative with respect to each infected group, when they are all empty."""
    # Told that the letters are positive, sympy can work out the slope of min(beds, I) at I = 0.
    rate, positive = with_positive_letters(flow.rate.xreplace(values))
    cases = [positive.get(sp.Symbol(group), sp.Dummy()) for group in infected]
    no_cases = dict.fromkeys(cases, sp.Integer(0))
    rate = when_few(rate, no_cases)
    slopes = sp.Matrix([[rate.diff(case).subs(no_cases) for case in cases]])
    if slopes.has(sp.nan, sp.zoo, sp.oo):
        raise SirkitError(f"The flow {flow.arrow!r} divides by zero when nobody is infected.")
    left = rate.subs(no_cases)
    if left.has(sp.Max):  # as for max(0, h*I - (beds - H)), whether it stops depends on the values
        raise SirkitError(_NO_FORMULA)
    if not left.is_zero:
        raise SirkitError(
            f"The flow {flow.arrow!r} goes on when nobody is in {listed(infected)}, so the disease"
            f" is never absent. Leave that flow out, or check the groups. {_NAME_THEM}"
        )
    return slopes.xreplace({dummy: symbol for symbol, dummy in positive.items()})


def _largest_eigenvalue(K: sp.Matrix) -> sp.Expr:
    """The formula for it, given that no entry of K is negative."""
    if K.shape == (1, 1) or K.rank(simplify=sp.cancel) == 1:
        return factored(K.trace())  # the other eigenvalues are 0
    if K.shape == (2, 2):
        a, b, c, d = K
        return (a + d) / 2 + sp.sqrt(sp.factor((a - d) / 2) ** 2 + b * c)
    raise SirkitError(_NO_FORMULA)


def factored(expr: sp.Expr) -> sp.Expr:
    """The expression as a product, with β(1 − r) in place of sympy's −β(r − 1)."""
    product = sp.factor(expr)
    for factor in sp.Mul.make_args(product):
        is_a_difference = factor.is_Add and any(x.could_extract_minus_sign() for x in factor.args)
        if is_a_difference and product.could_extract_minus_sign():
            return -(product / factor) * -factor
    return product
