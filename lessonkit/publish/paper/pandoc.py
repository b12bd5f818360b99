"""Calls to pandoc, which holds a document as a tree of {"t": kind, "c": contents}."""

import json
import subprocess
from collections.abc import Iterator
from functools import cache
from typing import Any

Node = dict[str, Any]
CUT = "SIRKITCUTHERE"


def read(text: str, form: str) -> list[Node]:
    """The blocks of a text in Markdown or HTML."""
    return list(json.loads(_convert(text, form, "json"))["blocks"])


def write_each(blocks: list[Node], form: str) -> list[str]:
    """Each of the blocks in another form. They go together, since pandoc is slow to start."""
    cut = paragraph({"t": "Str", "c": CUT})
    joined = [node for block in blocks for node in (block, cut)]
    document = {**_empty_document(), "blocks": joined}
    written = _convert(json.dumps(document), "json", form)
    return [text.strip() for text in written.split(CUT)[:-1]]


def paragraph(*inlines: Node) -> Node:
    return {"t": "Para", "c": list(inlines)}


def raw(typst: str) -> Node:
    """Typst that is passed on as it stands."""
    return {"t": "RawInline", "c": ["typst", typst]}


def nodes(tree: Any) -> Iterator[Node]:
    """Every node in a tree, each before those within it."""
    if isinstance(tree, dict):
        yield tree
        yield from nodes(tree.get("c"))
    elif isinstance(tree, list):
        for branch in tree:
            yield from nodes(branch)


@cache
def _empty_document() -> dict[str, Any]:
    return dict(json.loads(_convert("", "commonmark", "json")))


def _convert(text: str, given: str, wanted: str) -> str:
    import pypandoc  # not at the top: the commands that make no handout do without it

    command = [pypandoc.get_pandoc_path(), "--from", given, "--to", wanted, "--wrap=none"]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout
