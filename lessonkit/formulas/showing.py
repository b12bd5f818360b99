"""How a model's equations, and a run's table of numbers, appear in a notebook."""

from collections.abc import Sequence

import numpy as np

from lessonkit.formulas.names import typeset

Table = list[list[str]]


class Typeset(list):
    """A list of equations or of equilibria, which a notebook shows one to a line."""

    def _repr_latex_(self) -> str:
        rows = []
        for item in self:
            if isinstance(item, dict):
                parts = [f"{typeset(group)} = {typeset(size)}" for group, size in item.items()]
                rows.append("&" + r",\quad ".join(parts))
            else:
                rows.append("&" + typeset(item))
        return rf"$\displaystyle{aligned(rows)}$"


def aligned(rows: list[str]) -> str:
    """LaTeX for the rows, one under another, lined up at each row's &."""
    body = r" \\[3pt] ".join(rows) or r"\text{none}"
    return rf"\begin{{aligned}}{body}\end{{aligned}}"


def short_table(groups: Sequence[str], t: np.ndarray, y: np.ndarray) -> Table:
    """A heading, then every row of a short run or eleven rows of a long one."""
    last = len(t) - 1
    rows = range(last + 1) if last <= 16 else [round(i * last / 10) for i in range(11)]
    table = [["t", *groups]]
    for row in rows:
        numbers = [t[row], *y[row]]
        table.append([f"{float(number):.6g}" for number in numbers])
    return table


def as_text(table: Table) -> str:
    """The table with its columns lined up on the right."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = []
    for row in table:
        cells = [cell.rjust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join(cells))
    return "\n".join(lines)


def as_html(table: Table) -> str:
    """The table in HTML. Its cells are numbers and the names of groups, so none needs escaping."""
    heading, *body = table
    head = "".join(f"<th>{cell}</th>" for cell in heading)
    rows = ""
    for row in body:
        cells = "".join(f"<td>{cell}</td>" for cell in row)
        rows += f"<tr>{cells}</tr>"
    return f"<table><thead><tr>{head}</tr></thead>{rows}</table>"
