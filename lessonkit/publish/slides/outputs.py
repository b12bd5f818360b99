"""An output of a code cell, for a slide."""

import base64
import re
from html import escape, unescape
from typing import Any

from lessonkit.publish import lesson

LARGEST = 1.7  # times the size of a picture in the notebook
SMALLEST = 0.7


def as_markdown(data: dict[str, Any]) -> str:
    if "image/png" in data:
        return _picture(data)
    if "image/jpeg" in data:
        return f"![A picture](data:image/jpeg;base64,{''.join(data['image/jpeg'].split())})"
    if "image/svg+xml" in data:
        encoded = base64.b64encode(data["image/svg+xml"].encode("utf-8")).decode("ascii")
        return f"![A picture](data:image/svg+xml;base64,{encoded})"
    if "application/vnd.jupyter.widget-view+json" in data:
        return "*This widget works only in the notebook.*"
    if "text/latex" in data:
        tex = data["text/latex"].strip().strip("$").replace(r"\displaystyle", "")
        return f"$${tex}$$"
    if "text/markdown" in data:
        return str(data["text/markdown"])
    if "<table" in data.get("text/html", ""):
        table = re.sub(r"<style.*?</style>", "", data["text/html"], flags=re.DOTALL)
        return " ".join(table.split())  # a blank line would end the HTML
    return lesson.fenced(data.get("text/plain", "").rstrip(), "")


def _picture(data: dict[str, Any]) -> str:
    twin = data.get("text/html", "")  # sirkit's figures are also an <img>, with a description
    png = "".join(data["image/png"].split())
    header = base64.b64decode(png[:32])
    across = int.from_bytes(header[16:20])
    down = int.from_bytes(header[20:24])
    stated_width = re.search(r'width="(\d+)"', twin)
    width = int(stated_width[1]) if stated_width else across
    stated_alt = re.search(r'alt="([^"]*)"', twin)
    alt = unescape(stated_alt[1]) if stated_alt else data.get("text/plain", "")
    least_height = min(SMALLEST * width * down / across, 340)
    style = f"aspect-ratio: {across}/{down}; max-width: {LARGEST * width:.0f}px;"
    style += f" --least: {least_height:.0f}px"
    image = f'<img alt="{escape(" ".join(alt.split()))}" src="data:image/png;base64,{png}">'
    return f'<div class="picture" style="{style}">{image}</div>'
