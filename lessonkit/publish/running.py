"""Run a solutions notebook for slides, paper or the site."""

import re
from pathlib import Path

import numpy as np
import sympy
from IPython.display import display
from nbformat.v4 import new_code_cell

from lessonkit import course
from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files
from lessonkit.publish.lesson import Lesson, read

_FOR_SCREEN = """
import os; os.environ["SIRKIT_FRAMES"] = "1"
import lessonkit.publish.slides.shapes; lessonkit.publish.slides.shapes.send_with_every_figure()
"""
_FIELD = re.compile(r"@\{([^{}\n]+)\}")
_WITH_FORMAT = re.compile(r"(.+):([+,.\d]*[dfg%])")


def run(source: Path, for_screen: bool = True, first_run: str = "") -> Lesson:
    """The lesson with fresh outputs. The file is not changed.

    `for_screen` also draws the explorers' frames and the plots' shapes, which takes seconds, and
    fills in each @{value} on a slide. `first_run` is code to run before the first cell.
    """
    notebook = notebook_files.read(source)
    cells = notebook.cells
    set_up = [course.current().before_printing, _FOR_SCREEN if for_screen else "", first_run]
    notebook.cells = [new_code_cell("\n".join(set_up))]
    fillers = []
    for cell in cells:
        notebook.cells.append(cell)
        is_slide = cell.cell_type == "markdown" and "slide" in notebook_files.tags(cell)
        if for_screen and is_slide and _FIELD.search(cell.source):
            code = f"import {__name__}; {__name__}.fill_in({cell.source!r}, globals())"
            notebook.cells.append(filler := new_code_cell(code))
            fillers.append((cell, filler))
    notebook_files.execute(notebook, notebook_files.home(source))
    for cell, filler in fillers:
        sent = filler.outputs[-1].data["application/json"]
        if "error" in sent:
            first_line = cell.source.strip().partition("\n")[0]
            raise SirkitError(
                f"{source.name}, slide `{first_line}`: I cannot work out {sent['error']}."
                " A slide can use only the names that the cells above it have made."
            )
        cell.source = sent["text"]
    notebook.cells = cells
    return read(notebook, source)


def fill_in(text: str, names: dict[str, object]) -> None:
    """Runs in the notebook's kernel where a slide stands, and sends back its text or an error."""
    sent = {"text": text}
    for field in _FIELD.finditer(text):
        try:
            sent["text"] = sent["text"].replace(field[0], _value(field[1], names))
        except Exception as error:
            sent.setdefault("error", f"{field[0]} ({type(error).__name__}: {error})")
    display({"application/json": sent}, raw=True)


def _value(field: str, names: dict[str, object]) -> str:
    """The value of an expression, which may end in a format as in an f-string.

    >>> _value("I:.3f", {"I": 3.496875}), _value("0.1 + 0.2", {}), _value("5e-5", {})
    ('3.497', '0.3', '0.00005')
    """
    if formatted := _WITH_FORMAT.fullmatch(field):
        return format(eval(formatted[1], names), formatted[2])
    return as_text(eval(field, names))


def as_text(value: object) -> str:
    """A number to at most 12 digits and with no exponent; sympy's objects as LaTeX."""
    if isinstance(value, sympy.Basic | sympy.MatrixBase):
        return sympy.latex(value, mat_delim="(")
    if isinstance(value, float):
        return np.format_float_positional(value, precision=12, fractional=False, trim="-")
    return str(value)
