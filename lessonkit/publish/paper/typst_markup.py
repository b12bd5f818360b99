"""Turn a handout's Markdown into Typst, one paragraph to a block."""

import base64
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from lessonkit.errors import SirkitError
from lessonkit.publish.paper import mathematics, pandoc
from lessonkit.publish.paper.blocks import Block, quoted
from lessonkit.publish.paper.pandoc import Node
from lessonkit.publish.paper.printed_outputs import save_image

MARKDOWN = "commonmark+pipe_tables+tex_math_dollars+strikeout"
HTML = "html+tex_math_dollars+tex_math_single_backslash-auto_identifiers"
_NO_ATTRIBUTES: list[object] = ["", [], []]
_CODE_OR_MATHEMATICS = re.compile(
    r"(?P<code>(?P<ticks>`+).*?(?P=ticks))"
    r"|\$\$(?P<display>.+?)\$\$"
    r"|(?P<environment>^\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})",
    re.DOTALL | re.MULTILINE,
)


class Markup:
    """Images are copied into `folder`. `warnings` lists what could not be printed as it should."""

    def __init__(self, folder: Path, image_folders: list[Path]) -> None:
        self.warnings: list[str] = []
        self._folder = folder
        self._image_folders = image_folders

    def blocks(self, pieces: list[Block]) -> list[Block]:
        """The same pieces in Typst, with each text cut into its paragraphs."""
        texts = _read_each([piece.markdown for piece in pieces])
        for text in texts:
            self._adapt(text)
        formulas = [node for node in pandoc.nodes(texts) if node["t"] == "Math"]
        for latex in mathematics.typeset(formulas):
            self.warnings.append(f"I cannot typeset ${latex}$, and have printed it as typed.")
        written = iter(pandoc.write_each([node for text in texts for node in text], "typst"))
        blocks = []
        for piece, text in zip(pieces, texts, strict=True):
            if not piece.markdown.strip() and (piece.typst or piece.style == "bare"):
                blocks.append(piece)
            for node in text:
                blocks.append(_paragraph(piece, text, node, next(written)))
        return blocks

    def _adapt(self, text: list[Node]) -> None:
        """Change, in place, what Typst would refuse or leave out."""
        for node in pandoc.nodes(text):
            if node["t"] == "Table":
                _make_room_in_empty_cells(node)
        for node in pandoc.nodes(text):
            if node["t"] == "RawInline" and node["c"][0] == "html":
                _read_tag(node)
            if node["t"] == "RawBlock":
                node.update(t="Div", c=[_NO_ATTRIBUTES, pandoc.read(node["c"][1], HTML)])
            elif node["t"] in ("Div", "Span", "Table", "Figure"):
                node["c"][0] = _NO_ATTRIBUTES  # an id would become a label, perhaps a second one
            elif node["t"] == "Image":
                node.update(self._image(node))
            elif node["t"] == "Link" and not node["c"][2][0].startswith(("http:", "https:")):
                node.update(t="Span", c=[_NO_ATTRIBUTES, node["c"][1]])
            elif node["t"] == "BulletList" and all(map(_is_an_option, node["c"])):
                node.update(_options(node["c"]))
            elif node["t"] in ("Para", "Plain"):
                _set_scripts(node["c"])

    def _image(self, node: Node) -> Node:
        address = node["c"][2][0]
        alt = " ".join(word["c"] for word in pandoc.nodes(node["c"][1]) if word["t"] == "Str")
        try:
            name = save_image(self._content(address), self._folder)
        except (OSError, ValueError):
            self.warnings.append(
                f"I cannot print the image {address[:80]}. Keep it in a file beside the notebook,"
                " or paste it into the cell."
            )
            return {"t": "Str", "c": f"[Picture: {alt}]"}
        return pandoc.raw(f"#illustration({quoted(name)}, {quoted(alt)});")

    def _content(self, address: str) -> bytes:
        if address.startswith("data:"):
            return base64.b64decode(address.partition(",")[2])
        for folder in self._image_folders:
            path = folder / unquote(address)
            if path.is_file():
                return path.read_bytes()
        raise FileNotFoundError(address)


def _paragraph(piece: Block, text: list[Node], node: Node, typst: str) -> Block:
    """The block for one node of a piece's text."""
    is_heading = node["t"] == "Header"
    style = piece.style
    if is_heading and style == "plain":
        style = "section"
    elif style == "question" and node is not text[0]:
        style = "plain"
    introduces = typst.endswith(":") or (piece.introduces and node is text[-1])
    sticky = piece.sticky or is_heading or introduces
    return replace(piece, typst=typst, style=style, sticky=sticky)


def _read_each(texts: list[str]) -> list[list[Node]]:
    """The blocks of each text. They are read together, since pandoc is slow to start."""
    tidied = [_CODE_OR_MATHEMATICS.sub(_on_one_line, text) for text in texts]
    joined = "".join(f"{text}\n\n{pandoc.CUT}\n\n" for text in tidied)
    cut = pandoc.paragraph({"t": "Str", "c": pandoc.CUT})
    read: list[list[Node]] = [[]]
    for node in pandoc.read(joined, MARKDOWN):
        if node == cut:
            read.append([])
        elif pandoc.CUT in str(node):
            beginning = texts[len(read) - 1][:60]
            raise SirkitError(f"A ``` or <!-- is never closed in the cell {beginning!r}.")
        else:
            read[-1].append(node)
    return read[:-1]


def _on_one_line(found: re.Match[str]) -> str:
    """Displayed mathematics, such that no line of it can be taken for a list or a heading."""
    if found["code"]:
        return found[0]
    latex = found["display"] or found["environment"]
    without_comments = re.sub(r"(?<!\\)%.*", "", latex)
    return f"$${' '.join(without_comments.split())}$$"


def _read_tag(node: Node) -> None:
    """Turn <img> and <br> into the nodes that Markdown would have given."""
    tag = node["c"][1]
    if re.match(r"<br\b", tag):
        node.update(pandoc.raw("#linebreak();"))
    elif re.match(r"<img\b", tag):
        for inner in pandoc.nodes(pandoc.read(tag, HTML)):
            if inner["t"] == "Image":
                node.update(inner)


def _set_scripts(inlines: list[Node]) -> None:
    """Lower what is between <sub> and </sub>, and raise what is in <sup>."""
    for tag, function in (("sub", "sub"), ("sup", "super")):
        opening = None
        for node in inlines:
            if node.get("c") == ["html", f"<{tag}>"]:
                opening = node
            elif opening and node.get("c") == ["html", f"</{tag}>"]:
                opening.update(pandoc.raw(f"#{function}["))
                node.update(pandoc.raw("];"))
                opening = None


def _make_room_in_empty_cells(table: Node) -> None:
    bodies = table["c"][4]
    for *_, rows in bodies:
        for _, cells in rows:
            for *_, contents in cells:
                if not contents:
                    contents.append({"t": "Plain", "c": [pandoc.raw("#cell")]})


def _is_an_option(item: list[Node]) -> bool:
    """Whether an item of a list is one paragraph that starts with a bold capital."""
    if len(item) != 1 or item[0]["t"] not in ("Plain", "Para"):
        return False
    first = item[0]["c"][0]
    words = [node["c"] for node in pandoc.nodes(first) if node["t"] == "Str"]
    return first["t"] == "Strong" and bool(re.fullmatch("[A-Z]", "".join(words)))


def _options(items: list[list[Node]]) -> Node:
    inlines = [pandoc.raw("#options")]
    for [option] in items:
        inlines += [pandoc.raw("["), *option["c"], pandoc.raw("]")]
    return pandoc.paragraph(*inlines)
