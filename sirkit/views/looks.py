"""How each group is drawn and named, so that no two curves look alike."""

import re
from collections.abc import Iterator
from itertools import cycle

from lessonkit.formulas.names import pretty
from sirkit.maths.model import Model

Look = tuple[str, str]  # a colour and a line style

# These shades stand out on white and on black. Line styles repeat what the colours say.
BLUE, RED, GREEN = "#2380d0", "#e0401f", "#009e73"
PURPLE, GOLD, GREY = "#a05cd0", "#c98a00", "#858585"
PINK, TEAL, BROWN = "#d65c9e", "#1aa3b8", "#a8703f"
INK = "ink"  # the colour of the page's text

# For each line style: the lengths of its dashes and gaps, in line widths.
DASHES: dict[str, tuple[float, ...]] = {
    "-": (),
    "--": (3.2, 2),
    "-.": (4, 1.6, 0.8, 1.6),
    ":": (0.8, 1.6),
    "long dashes": (8, 1.6),
    "short dashes": (1.8, 0.9),
    "dash dot dot": (4, 1.2, 0.8, 1.2, 0.8, 1.2),
    "pairs of dots": (0.8, 0.9, 0.8, 3.6),
    "long and short": (7, 1.4, 2.4, 1.4),
    "far dashes": (2.4, 4.5),
}
USUAL = {"S": (BLUE, "-"), "I": (RED, "--"), "R": (GREEN, "-.")}
_SPARE_STYLES = list(DASHES)[len(USUAL) :]
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def family(group: str) -> str:
    """The letter that says what kind of group it is.

    >>> family("I2"), family("S_old"), family("Rh"), family("Sick")
    ('I', 'S', 'R', 'Sick')
    """
    letter_and_tag = re.fullmatch(r"([A-Z])(\d+|_\w+|[a-z])", group)
    return letter_and_tag[1] if letter_and_tag else group


def written(name: str) -> str:
    """The name of a group or a rate, as a picture shows it.

    >>> written("I1"), written("beta_12"), written("S_old")
    ('I₁', 'β₁₂', 'S_old')
    """
    numbered = re.fullmatch(r"([A-Za-z]+)_?(\d+)", name)
    if numbered:
        return pretty(numbered[1]) + numbered[2].translate(_SUBSCRIPTS)
    return pretty(name)


def comparing_looks() -> Iterator[Look]:
    """Looks for curves that compare policies. None is like that of S, I, R or a capacity line."""
    return zip(cycle([GOLD, INK, PINK, BROWN, PURPLE]), cycle(_SPARE_STYLES[1:]))


def looks(model: Model) -> dict[str, Look]:
    """The look of each group. A second town keeps the colours, and changes the line styles.

    >>> looks(Model({"S1 -> S2": "k*S1"}))
    {'S1': ('#2380d0', '-'), 'S2': ('#2380d0', ':')}
    """
    found = {group: USUAL[group] for group in model.groups if group in USUAL}
    spare = zip(cycle([GOLD, PINK, TEAL, BROWN, GREY, PURPLE]), cycle(_SPARE_STYLES))
    for group in model.groups:
        if group in found:
            continue
        usual = USUAL.get(family(group))
        if usual and usual not in found.values():
            found[group] = usual
            continue
        colour, style = next(spare)
        if usual and (usual[0], style) not in found.values():
            colour = usual[0]
        found[group] = (colour, style)
    return found
