"""What the class report and the feedback pages have in common."""

import re
from collections import Counter
from pathlib import Path

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup, escape

from lessonkit.checking import sketch_picture
from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.marks import Mark


def write_html(path: Path, template: str, **values: object) -> None:
    """Fill in a Jinja template from this folder. Every value is escaped."""
    page = _PAGES.get_template(template).render(values)
    path.write_text(page, encoding="utf-8", errors="replace")


def _sketches(marks: list[Mark], sketch: Sketch) -> Markup:
    """These finished sketches under the true curves, and how many had each remark."""
    drawn = [sketch.mark(mark.given).value for mark in marks]
    remarks = Counter(remark for curves in drawn for remark in sketch.remarks_on(curves))
    figure = Markup(sketch_picture.image(sketch, drawn, with_truth=True))
    for remark, times in remarks.most_common():
        count = f"{times} of {len(drawn)}: " if len(drawn) > 1 else ""
        figure += Markup("<p><b>{}</b>{}</p>").format(count, _with_code(remark))
    return figure


def _with_code(message: str) -> Markup:
    """The checker's message, with `this` set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(message))))


_PAGES = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
_PAGES.filters.update(number="{:g}".format, with_code=_with_code, sketches=_sketches)
_PAGES.tests["sketch"] = lambda kind: isinstance(kind, Sketch)
