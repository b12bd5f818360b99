"""How equations and tables of numbers appear in a notebook."""

from lessonkit.formulas.names import typeset

Table = list[list[str]]


class Typeset(list):
    """A list of equations or of equilibria, which a notebook shows one to a line."""

    def _repr_latex_(self) -> str:
        rows = []
        for item in self:
            if isinstance(item, dict):
                parts = [f"{typeset(name)} = {typeset(value)}" for name, value in item.items()]
                rows.append("&" + r",\quad ".join(parts))
            else:
                rows.append("&" + typeset(item))
        return rf"$\displaystyle{aligned(rows)}$"


def aligned(rows: list[str]) -> str:
    """LaTeX for the rows, one under another, lined up at each row's &."""
    body = r" \\[3pt] ".join(rows) or r"\text{none}"
    return rf"\begin{{aligned}}{body}\end{{aligned}}"


def as_text(table: Table) -> str:
    """The table with its columns lined up on the right."""
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in table)


def as_html(table: Table) -> str:
    """The table in HTML. The cells are taken to be HTML already, and are not escaped."""
    heading, *body = table
    rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in body)
    return f"<table><thead><tr><th>{'</th><th>'.join(heading)}</th></tr></thead>{rows}</table>"
