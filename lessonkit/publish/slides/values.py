"""The values that a slide quotes as @{expression}. They are worked out in the notebook's kernel."""

import re
from typing import Any

import numpy as np
import sympy
from IPython.display import display

MIME = "application/vnd.sirkit.values+json"
FIELD = re.compile(r"@\{([^{}\n]+)\}")
_WITH_FORMAT = re.compile(r"(.+):([+,.\d]*[dfg%])")


def cell_that_sends(fields: list[str]) -> str:
    """Code to run where the slide stands, so that it sees the names as they are there."""
    return f"import {__name__}\n{__name__}.send({fields!r}, globals())"


def send(fields: list[str], names: dict[str, Any]) -> None:
    values = {}
    errors = {}
    for field in fields:
        try:
            values[field] = as_text(field, names)
        except Exception as error:
            errors[field] = f"{type(error).__name__}: {error}"
    display({MIME: {"values": values, "errors": errors}}, raw=True)


def as_text(field: str, names: dict[str, Any]) -> str:
    """The value of an expression, which may end in a format as in an f-string.

    >>> as_text("I:.3f", {"I": 3.496875}), as_text("0.1 + 0.2", {}), as_text("5e-5", {})
    ('3.497', '0.3', '0.00005')
    """
    formatted = _WITH_FORMAT.fullmatch(field)
    if formatted:
        expression, style = formatted.groups()
        return format(eval(expression, names), style)
    value = eval(field, names)
    if isinstance(value, sympy.Basic | sympy.MatrixBase):
        return str(sympy.latex(value, mat_delim="("))
    if isinstance(value, float):
        return np.format_float_positional(value, precision=12, fractional=False, trim="-")
    return str(value)
