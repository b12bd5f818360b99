"""What the class report and the feedback pages have in common."""

import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, Template
from markupsafe import Markup, escape


@cache
def template(name: str) -> Template:
    """A Jinja template from this folder. It escapes every value."""
    pages = Environment(
        loader=FileSystemLoader(Path(__file__).parent, encoding="utf-8"),
        autoescape=True,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters["number"] = "{:g}".format
    pages.filters["with_code"] = _with_code
    return pages.get_template(name)


def _with_code(message: str) -> Markup:
    """The checker's message, with `this` set as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(message))))
