"""Turn a handout's Markdown into Typst, one paragraph to a block.

It goes by way of HTML, so that Markdown and the HTML within it are read alike.
"""

import base64
import io
import json
import re
from dataclasses import replace
from pathlib import Path

from PIL import Image

from lessonkit.errors import SirkitError
from lessonkit.publish import pandoc
from lessonkit.publish.lesson import Lesson
from lessonkit.publish.outputs import Output
from lessonkit.publish.paper import mathematics
from lessonkit.publish.paper.blocks import Block, quoted
from lessonkit.publish.paper.tree import CUT, Node, paragraph, write_each

_HTML = "html+tex_math_dollars-auto_identifiers-native_divs-native_spans"
_JPEG = b"\xff\xd8"  # how such a file begins
_OPTIONS = re.compile(r"(- #strong\[[A-Z]\].*\n*)+")


class Markup:
    """Images are copied into `folder`. `warnings` lists what could not be printed as it should."""

    def __init__(self, lesson: Lesson, folder: Path) -> None:
        self.warnings: list[str] = []
        self._lesson = lesson
        self._folder = folder
        self._formulas: list[Node] = []

    def blocks(self, pieces: list[Block]) -> list[Block]:
        """The same pieces in Typst, with each text cut into its paragraphs."""
        texts = self._read_each([piece.markdown for piece in pieces])
        for latex in mathematics.typeset(self._formulas):
            self.warnings.append(f"I cannot typeset ${latex}$, and have printed it as typed.")
        written = iter(write_each([node for text in texts for node in text], "typst"))
        blocks = []
        for piece, text in zip(pieces, texts, strict=True):
            if piece.picture:
                blocks.append(replace(piece, typst=self._picture(piece.picture)))
            elif piece.typst or piece.style == "bare":
                blocks.append(piece)
            blocks += [_paragraph(piece, text, node, next(written)) for node in text]
        return blocks

    def _read_each(self, texts: list[str]) -> list[list[Node]]:
        """The blocks of each text. They are read together, since pandoc is slow to start."""
        html = pandoc.to_html("".join(f"{text}\n\n{CUT}\n\n" for text in texts))
        html = html.replace('class="sourceCode ', 'class="')  # leaves the code's language first
        tree = json.loads(pandoc.convert(html, _HTML, "json"), object_hook=self._visit)
        read: list[list[Node]] = [[]]
        for node in tree["blocks"]:
            if node == paragraph({"t": "Str", "c": CUT}):
                read.append([])
            elif CUT in str(node):
                break
            else:
                read[-1].append(node)
        if len(read) <= len(texts):
            beginning = texts[len(read) - 1][:60]
            raise SirkitError(f"A ```, <!-- or tag is never closed in the cell {beginning!r}.")
        return read[:-1]

    def _visit(self, node: Node) -> Node:
        """Note each formula, and save each image."""
        if node.get("t") == "Math":
            self._formulas.append(node)
        elif node.get("t") == "Image":
            attributes, alt, target = node["c"]
            try:
                target[0] = self._save(self._lesson.image(target[0]) or "")
            except (OSError, ValueError):
                self.warnings.append(
                    f"I cannot print the image {target[0][:80]}. Keep it in a file beside the"
                    " notebook, or paste it into the cell."
                )
                words = [{"t": "Str", "c": "[Picture: "}, *alt, {"t": "Str", "c": "]"}]
                return {"t": "Span", "c": [attributes, words]}
        return node

    def _picture(self, output: Output) -> str:
        function = "still" if output.is_still else "picture"
        return f'#{function}("{self._save(output.image)}", {quoted(output.text)})'

    def _save(self, address: str) -> str:
        """Keep an image in a form that Typst reads, and give its name. OSError if it is none."""
        content = base64.b64decode(address.partition(",")[2])
        path = self._folder / str(len(list(self._folder.iterdir())))
        path.write_bytes(content)
        if b"<svg" not in content[:2000] and not content.startswith(_JPEG):
            Image.open(io.BytesIO(content)).convert("RGBA").save(path, "png")
        return path.name


def _paragraph(piece: Block, text: list[Node], node: Node, typst: str) -> Block:
    """The block for one node of a piece's text."""
    if _OPTIONS.fullmatch(typst):
        typst = "#options" + re.sub(r"- (.*)\n*", r"[\1]", typst)
    is_heading = node["t"] == "Header"
    style = piece.style
    if is_heading and style == "plain":
        style = "section"
    elif style == "question" and node is not text[0]:
        style = "plain"
    introduces = typst.endswith(":") or (piece.introduces and node is text[-1])
    sticky = piece.sticky or is_heading or introduces
    return replace(piece, typst=typst, style=style, sticky=sticky)
