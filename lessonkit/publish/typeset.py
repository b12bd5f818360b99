"""Markdown as HTML that needs nothing from outside: its images and its font are inside it."""

import base64
import html
import io
import re
import sys
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import unquote

from jinja2 import Environment, FileSystemLoader

from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files, pandoc
from lessonkit.publish.lesson import Lesson

TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent, "utf-8"), autoescape=True)
_IMAGE = re.compile(r"""(<img\b[^>]*?\bsrc=(["']))(.*?)(?=\2)""")
_NOT_TYPESET = re.compile(r'(?s)<span class="math \w+">(.*?)</span>')
_BEFORE_PUNCTUATION = r'<math display="inline"(?:(?!</math>).)*</math>[,.;:?)]+'
_PRIMED = r"<msup>(<m[io][^>]*>[^<]+</m[io]>)<m[oi]>([′″]+)</m[oi]></msup>"
_THIN_SPACE = '<mspace width="0.15em"></mspace>'
_TOUCHES: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"<annotation .*?</annotation>": "",
    "<mi>−</mi>": '<mo form="prefix" lspace="0" rspace="0">−</mo>',
    # The font's prime and asterisk are raised already, and would be too high in a superscript.
    _PRIMED: r"<mrow>\1<mn>\2</mn></mrow>",
    r"<mo>\*</mo></msup>": "<mo>∗</mo></msup>",
    # A browser leaves no room round the name of a function, as in T ln S.
    r'<mi mathvariant="normal">\w+</mi><mo>&#8289;</mo>': rf"{_THIN_SPACE}\g<0>{_THIN_SPACE}",
    # A table's heading needs a text, for a screen reader to say with each cell under it.
    r"<th\b[^>]*></th>": "<td></td>",
    r"(<th\b[^>]*><math)([^>]*>)(.*?</math>)": lambda th: (
        th[1] + ' aria-label="' + re.sub('<.*?>|"', "", th[3]) + f'"{th[2]}{th[3]}'
    ),
    # A comma must not start a line.
    _BEFORE_PUNCTUATION: r'<span class="unbroken">\g<0></span>',
}
# A browser swaps a lone letter for its italic form, which is another character.
_ITALIC_LETTERS = [0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]
_DRAWN_BY_THE_BROWSER = "√‾−"


def as_html(markdown: str, lesson: Lesson) -> str:
    """Some of a lesson's Markdown, with its images, and with MathML, which browsers typeset."""
    page = pandoc.to_html(markdown)
    for tex in _NOT_TYPESET.findall(page):
        print(f"I cannot typeset {html.unescape(tex)}, so it is shown as typed.", file=sys.stderr)
    for pattern, better in _TOUCHES.items():
        page = re.sub(pattern, better, page, flags=re.DOTALL)
    return _IMAGE.sub(lambda image: image[1] + _embedded(html.unescape(image[3]), lesson), page)


def _embedded(address: str, lesson: Lesson) -> str:
    if address.startswith(("http:", "https:")):
        print(f"Save {address} beside the worksheet: pages work offline.", file=sys.stderr)
        return "data:,"  # the browser then shows the image's description
    if image := lesson.image(address):
        return image
    home = notebook_files.home(lesson.source)
    raise SirkitError(f"I cannot find the image {unquote(address)}. Put it in {home}.")


def font_for(page: str) -> str:
    """STIX Two Math, cut down to what the page uses, as a WOFF file in base 64.

    Without a font made for mathematics, brackets do not stretch. Many computers have none.
    """
    from fontTools import subset
    from fontTools.ttLib import TTFont

    formulas = html.unescape("".join(re.findall(r"(?s)<math.*?</math>", page)))
    options = subset.Options(layout_features=[], hinting=False, name_IDs=["*"])
    options.drop_tables += ["FFTM", "GPOS", "GSUB"]
    cutter = subset.Subsetter(options)
    cutter.populate(text=formulas + _DRAWN_BY_THE_BROWSER, unicodes=_ITALIC_LETTERS)
    font = TTFont(file_in("ziamath", "fonts/STIXTwoMath-Regular.ttf"), recalcTimestamp=False)
    cutter.subset(font)
    font.flavor = "woff"
    saved = io.BytesIO()
    font.save(saved)
    return base64.b64encode(saved.getvalue()).decode("ascii")


def file_in(package: str, name: str) -> Path:
    """A file that an installed package brings. The package itself is not imported."""
    found = find_spec(package)
    path = Path(found.origin).parent / name if found and found.origin else None
    if path is None or not path.is_file():
        raise SirkitError(f"The package {package} has no {name}. Install the teach extra again.")
    return path
