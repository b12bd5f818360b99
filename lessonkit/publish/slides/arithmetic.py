"""Typeset lines of plain Python arithmetic as mathematics."""

import ast
import re

from lessonkit.formulas.names import name_tex

_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: r"\times"}


def typeset(code: str) -> str | None:
    r"""The lines as aligned equations in LaTeX, or None if one of them is more than arithmetic.

    >>> print(typeset("x = 1 - (2 + 3) * -4 / 5"))
    \begin{aligned} {x} &= 1 - \frac{\left(2 + 3\right) \times \left(-4\right)}{5} \end{aligned}
    """
    try:
        rows = [_row(line) for line in ast.parse(code).body]
    except (SyntaxError, ValueError):
        return None
    return r"\begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}"


def _row(line: ast.stmt) -> str:
    match line:
        case ast.Assign(targets=[name], value=value):
            return f"{_tex(name)} &= {_tex(value)}"
    raise ValueError("not an assignment")


def _tex(node: ast.expr) -> str:
    match node:
        case ast.Constant(value=int() | float() as number):
            return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", repr(number))
        case ast.Name(id=name):
            return name_tex(name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return "-" + _operand(operand, _is_sum(operand) or _starts_with_minus(operand))
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return rf"\frac{{{_tex(left)}}}{{{_tex(right)}}}"
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            is_simple = isinstance(left, ast.Name) or _tex(left).replace(".", "").isdecimal()
            return f"{{{_operand(left, not is_simple)}}}^{{{_tex(right)}}}"
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _SIGNS:
            first = _operand(left, isinstance(sign, ast.Mult) and _is_sum(left))
            second = _operand(right, _is_sum(right) or _starts_with_minus(right))
            return f"{first} {_SIGNS[type(sign)]} {second}"
    raise ValueError("not arithmetic")


def _operand(node: ast.expr, in_brackets: bool) -> str:
    return rf"\left({_tex(node)}\right)" if in_brackets else _tex(node)


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _starts_with_minus(node: ast.expr) -> bool:
    return _tex(node).startswith("-")
