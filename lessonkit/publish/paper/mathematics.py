r"""Turn LaTeX into Typst's mathematics.

pandoc writes a symbol by its name in Typst, and Typst renames them: \cap was `sect`, and is now
`inter`. So each name is replaced by the character itself, which every version knows.
"""

import re

from lessonkit.publish.paper.blocks import quoted
from lessonkit.publish.paper.tree import Node, paragraph, write_each

_COMMAND_OR_SYMBOL = re.compile(r"\\[A-Za-z]+|[^\x00-\x7f]")
_STRING_OR_NAME = re.compile(r'"(?:\\.|[^"\\])*"|[A-Za-z]{2,}(?:\.[A-Za-z]+)*')


def typeset(formulas: list[Node]) -> list[str]:
    """Replace each Math node by Typst. Returns the LaTeX of those that are left as typed."""
    sources = [formula["c"][1] for formula in formulas]
    characters = _characters(sources)
    written = write_each([paragraph(formula) for formula in formulas], "typst")
    written = [_with_characters(typst, characters) for typst in written]
    all_are_sound = _compiles("\n\n".join(written))
    failed = []
    for formula, source, typst in zip(formulas, sources, written, strict=True):
        alt = _in_a_line(typst)
        understood = typst.startswith("$")
        if not understood or not (all_are_sound or _compiles(typst)):
            failed.append(source)
            typst = f"#raw({quoted(source)});"
        elif source.startswith(r"\displaystyle"):  # which pandoc drops
            typst = f"#box(inset: (y: 0.3em), $#math.display({typst})$);"
        formula.update(t="RawInline", c=["typst", f"#described({quoted(alt)})[{typst}];"])
    return failed


def _in_a_line(typst: str) -> str:
    """A formula for a screen reader: Typst's own linear form, as in "S' = - β S I"."""
    return " ".join(re.sub(r'[$&"\\]|#h\(.*?\)|\b(upright|thin|quad)\b', " ", typst).split())


def _characters(sources: list[str]) -> dict[str, str]:
    """For each symbol in these formulas: its name in Typst, and its character."""
    symbols = sorted(set(_COMMAND_OR_SYMBOL.findall(" ".join(sources))))
    alone = [paragraph({"t": "Math", "c": [{"t": "InlineMath"}, s]}) for s in symbols]
    names = write_each(alone, "typst")
    characters = write_each(alone, "plain")
    found = {}
    for name, character in zip(names, characters, strict=True):
        if len(character) == 1 and not character.isascii():
            found[name.strip("$")] = character
    return found


def _with_characters(typst: str, characters: dict[str, str]) -> str:
    def swap(word: re.Match[str]) -> str:
        is_called = typst.startswith("(", word.end())
        return word[0] if is_called else characters.get(word[0], word[0])

    return _STRING_OR_NAME.sub(swap, typst)


def _compiles(code: str) -> bool:
    import typst  # not at the top: the commands that make no handout do without it

    try:
        typst.compile(f"{code}\n".encode(), ignore_system_fonts=True)
    except RuntimeError:
        return False
    return True
