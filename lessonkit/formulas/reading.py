"""Read a formula as people write it. The text is never run as Python."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

import mpmath
import sympy as sp

from lessonkit.formulas.names import name_tex
from lessonkit.formulas.tokens import Token, Unreadable, tokens, unreadable_at

MAX_LENGTH, MAX_NESTING, MAX_EXPONENT = 500, 20, 100
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_OPERANDS = ("number", "name", "function", "frac", *_CLOSERS)

precise = mpmath.mp.clone()
precise.dps = 400


class Reading(NamedTuple):
    """A formula as sympy holds it, and typeset in the order in which it was written."""

    expr: sp.Expr
    tex: str
    inside: str = ""  # the LaTeX between the brackets, if the whole is in brackets

    @property
    def unbracketed(self) -> str:
        """Without outer brackets, for use above a fraction bar or in an exponent."""
        return self.inside or self.tex


def read(text: str, names: Collection[str] = (), new_names: bool = False) -> Reading:
    """Read the text. `names` tells where to cut words such as 'betaSI'.

    `new_names` is for a model's flows, which bring in their own rates and may use more functions.

    >>> read("(βS − γ)I", ["beta", "gamma", "S", "I"]).expr
    I*(S*beta - gamma)
    """
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"That is too long: the limit is {MAX_LENGTH} characters.")
    reader = _Reader(text, names, is_flow=new_names)
    reading = reader.sum()
    if reader.next.kind != "end":
        raise reader.unreadable("This has nothing to belong to. Is a bracket or a sign missing?")
    return reading


def evaluate(expr: sp.Expr, values: Mapping[str, float]) -> mpmath.mpf:
    """The value to 400 digits. Raises ArithmeticError where it is undefined or enormous."""
    if expr.is_Symbol:
        return precise.convert(values[expr.name])
    if expr.is_Rational:
        return precise.mpf(expr.p) / expr.q
    if not expr.args:
        return precise.convert(expr.evalf(precise.dps))
    args = [evaluate(arg, values) for arg in expr.args]
    if expr.is_Add:
        return precise.fsum(args)
    if expr.is_Mul:
        return precise.fprod(args)
    if isinstance(expr, sp.log):
        return precise.log(args[0])
    if isinstance(expr, sp.Abs):
        return abs(args[0])
    if isinstance(expr, sp.Min | sp.Max):
        choose = min if isinstance(expr, sp.Min) else max
        return choose(args, key=precise.re)
    if not abs(args[-1]) < 1e6:  # an exponent, or what a function is given
        raise OverflowError
    if expr.is_Pow:
        return args[0] ** args[1]
    if not isinstance(expr, sp.exp | sp.sin | sp.cos | sp.tanh):
        raise ArithmeticError(f"{expr.func} has no value here")
    return getattr(precise, expr.func.__name__)(args[0])


class _Reader:
    """Recursive descent: a sum is made of products, a product of powers, a power of atoms."""

    def __init__(self, text: str, names: Collection[str], is_flow: bool) -> None:
        self.text = text
        self.is_flow = is_flow
        self.names = names
        self.rest = list(tokens(text, names, is_flow))[::-1]  # the next token is last, ready to pop
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.rest[-1]

    def take(self, *kinds: str) -> Token | None:
        return self.rest.pop() if self.next.kind in kinds else None

    def unreadable(self, why: str, token: Token | None = None) -> Unreadable:
        return unreadable_at(self.text, (token or self.next).at, why)

    def sum(self) -> Reading:
        total = self.product()
        while sign := self.take("+", "-"):
            term = self.product()
            expr = total.expr + term.expr if sign.kind == "+" else total.expr - term.expr
            total = Reading(expr, f"{total.tex} {sign.kind} {term.tex}")
        return total

    def product(self) -> Reading:
        left = self.signed()
        divided = False
        while self.next.kind in ("*", "/", *_OPERANDS):
            token = self.next
            if not self.take("*", "/"):  # the two are side by side, as in 2S
                if token.kind == "number" and left.tex[-1].isdigit():
                    raise self.unreadable("Two numbers meet with no sign between them.")
                if divided and not token.spaced and token.kind != "function":
                    raise self.unreadable("a/bc could mean a/(bc) or (a/b)c. Add brackets.")
            right = self.signed()
            divided = token.kind == "/"
            left = self.quotient(left, right, token) if divided else self.times(left, right)
        return left

    def times(self, left: Reading, right: Reading) -> Reading:
        tex = rf"\left({right.tex}\right)" if right.tex.startswith("-") else right.tex
        needs_dot = tex[0].isdigit() or tex.startswith(r"\frac")
        between = r" \cdot " if needs_dot else " "
        return Reading(left.expr * right.expr, left.tex + between + tex)

    def quotient(self, top: Reading, bottom: Reading, token: Token) -> Reading:
        expr = self.with_a_value(top.expr / bottom.expr, token)
        return Reading(expr, rf"\frac{{{top.unbracketed}}}{{{bottom.unbracketed}}}")

    def signed(self) -> Reading:
        self.depth += 1
        if self.depth > MAX_NESTING + 1:
            raise self.unreadable(f"This is nested too deeply: the limit is {MAX_NESTING} levels.")
        if self.take("-"):
            positive = self.signed()
            value = Reading(-positive.expr, f"-{positive.tex}")
        else:
            value = self.signed() if self.take("+") else self.power()
        self.depth -= 1
        return value

    def power(self) -> Reading:
        base = self.atom()
        if self.next.kind == "%" and self.is_flow and not base.expr.is_number:
            raise self.unreadable("A flow has no % for a remainder. For seasons, use sin or cos.")
        if self.take("%"):
            base = Reading(base.expr / 100, base.tex + r"\%")
        sign = self.take("^")
        if not sign:
            return base
        top = self.signed()
        is_a_name = "e" in self.names and (sign.text == "**" or top.expr.is_number)
        if base.expr == sp.Symbol("e") and not is_a_name:
            return Reading(self.function("exp", top.expr, sign), f"e^{{{top.unbracketed}}}")
        self.refuse_large_exponent(top.expr, sign, exact=True)
        return Reading(
            self.with_a_value(base.expr**top.expr, sign), f"{{{base.tex}}}^{{{top.unbracketed}}}"
        )

    def atom(self) -> Reading:
        if token := self.take("number"):
            return self.number(token)
        if token := self.take("name"):
            return Reading(sp.Symbol(token.text), name_tex(token.text))
        if token := self.take("frac"):
            return self.quotient(self.brackets(), self.brackets(), token)
        if token := self.take("function"):
            return self.min_or_max(token) if token.text in ("min", "max") else self.call(token)
        return self.brackets()

    def call(self, token: Token) -> Reading:
        """A function of one value."""
        inner = self.brackets() if self.next.kind in _CLOSERS else self.signed()
        if token.text == "sqrt":
            tex = rf"\sqrt{{{inner.unbracketed}}}"
        elif token.text == "abs":
            tex = rf"\left|{inner.unbracketed}\right|"
        else:
            name = "ln" if token.text == "log" else token.text
            tex = rf"\{name}\left({inner.unbracketed}\right)"
        return Reading(self.function(token.text, inner.expr, token), tex)

    def min_or_max(self, token: Token) -> Reading:
        values = self.values_in_brackets()
        choose = sp.Min if token.text == "min" else sp.Max
        try:
            expr = choose(*(value.expr for value in values))
        except ValueError:
            raise self.unreadable("These values cannot be compared.", token) from None
        inside = ", ".join(value.unbracketed for value in values)
        return Reading(expr, rf"\{token.text}\left({inside}\right)")

    def brackets(self) -> Reading:
        [inner] = self.values_in_brackets()  # only the brackets of min and max have commas
        return Reading(inner.expr, rf"\left({inner.unbracketed}\right)", inner.unbracketed)

    def values_in_brackets(self) -> list[Reading]:
        opener = self.take(*_CLOSERS)
        if not opener:
            raise self.unreadable("A number, a name or a bracket should come here.")
        values = [self.sum()]
        while self.take(","):
            values.append(self.sum())
        closer = _CLOSERS[opener.kind]
        if not self.take(closer):
            raise self.unreadable(f"This bracket needs a matching {closer}.", opener)
        return values

    def number(self, token: Token) -> Reading:
        if token.text in "¼½¾⅓⅔⅛":
            value = sp.Rational(unicodedata.numeric(token.text)).limit_denominator(8)
            return Reading(value, sp.latex(value))
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", token.text):
            raise self.unreadable(
                "Is this comma for decimals or thousands? Use a point or none.", token
            )
        digits, _, power = token.text.lower().replace(",", ".").partition("e")
        if not re.fullmatch(r"[-+]?[\d.]+", digits):
            raise self.unreadable("This exponent is not a number.", token)
        if abs(int(power or 0)) > 330:
            raise self.unreadable("This number is too large or too small.", token)
        value = sp.Rational(Fraction(f"{digits}e{power or 0}"))
        tex = f"0{digits}" if digits[0] == "." else digits
        return Reading(value, rf"{tex} \times 10^{{{int(power)}}}" if power else tex)

    def function(self, name: str, inner: sp.Expr, token: Token) -> sp.Expr:
        names_a_day = self.is_flow and inner.has(sp.Symbol("t"))  # like the 200 of exp(200 - t)
        if name == "exp" and (inner.has(sp.log) or not names_a_day):
            self.refuse_large_exponent(inner, token, exact=inner.has(sp.log))
        if name in ("sin", "cos", "tanh") and inner.is_number and abs(inner) >= 1e6:
            raise self.unreadable("This number is too large or too small.", token)
        if name == "abs":  # sympy allows for complex numbers, but ours are real
            expr = sp.Abs(inner).replace(sp.re, lambda x: x).replace(sp.im, lambda x: sp.Integer(0))
        else:
            expr = getattr(sp, name)(inner)
        return self.with_a_value(expr, token)

    def refuse_large_exponent(self, exponent: sp.Expr, token: Token, exact: bool) -> None:
        """Refuse an exponent that sympy, which works out powers exactly, would choke on."""
        numbers = [part for part in sp.preorder_traversal(exponent) if part.is_number]
        if any(abs(evaluate(number, {})) > MAX_EXPONENT for number in numbers):
            raise self.unreadable(
                f"This exponent is too large: the limit is {MAX_EXPONENT}.", token
            )
        if exact and any(number.q > 1000 for number in exponent.atoms(sp.Rational)):
            raise self.unreadable("An exponent may have three decimals at most.", token)

    def with_a_value(self, expr: sp.Expr, token: Token) -> sp.Expr:
        """The expression, unless it has become undefined or enormous."""
        if expr.has(sp.zoo, sp.nan, sp.I) or (expr.is_number and evaluate(expr, {}).imag):
            raise self.unreadable("This has no value: look for a zero or a negative number.", token)
        if any(max(abs(n.p), n.q).bit_length() > 2000 for n in expr.atoms(sp.Rational)):
            raise self.unreadable("This number is too large or too small.", token)
        for power in expr.atoms(sp.Pow):
            self.refuse_large_exponent(power.exp, token, exact=False)
        return expr
