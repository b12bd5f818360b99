"""pandoc holds a document as a tree of nodes, each {"t": its kind, "c": its contents}."""

import json
from functools import cache
from typing import Any

from lessonkit.publish import pandoc

Node = dict[str, Any]
CUT = "SIRKITCUTHERE"  # stands between texts that are converted together


def write_each(blocks: list[Node], form: str) -> list[str]:
    """Each of the blocks in another form. They go together, since pandoc is slow to start."""
    cut = paragraph({"t": "Str", "c": CUT})
    joined = [node for block in blocks for node in (block, cut)]
    written = pandoc.convert(json.dumps(_empty_document() | {"blocks": joined}), "json", form)
    return [text.strip() for text in written.split(CUT)[:-1]]


def paragraph(inline: Node) -> Node:
    """A paragraph that holds one node."""
    return {"t": "Para", "c": [inline]}


@cache
def _empty_document() -> Node:
    return json.loads(pandoc.convert("", "commonmark", "json"))
