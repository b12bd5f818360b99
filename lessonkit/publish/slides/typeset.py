"""Markdown as HTML that needs nothing from outside: its images and its font are inside it."""

import base64
import html
import io
import mimetypes
import re
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from lessonkit.errors import SirkitError
from lessonkit.publish import notebook_files

IMAGE = re.compile(r"""(!\[[^\]]*\]\(|<img\b[^>]*?\bsrc=["'])(<[^>]+>|[^\s"')]+)""")
_LOCAL_LINK = re.compile(r'<a href="(?!https?:|mailto:)[^>]*>(.*?)</a>', re.DOTALL)
_NOT_TYPESET = re.compile(r'<span class="math \w+">(.*?)</span>', re.DOTALL)
_BARE_EQUATIONS = re.compile(
    r"(?<=\n\n)\\begin\{(align|equation|gather)\*?\}.*?\\end\{\1\*?\}", re.DOTALL
)
_BEFORE_PUNCTUATION = r'<math display="inline"(?:(?!</math>).)*</math>[,.;:?)]+'
_PRIMED = r"<msup>(<m[io][^>]*>[^<]+</m[io]>)<m[oi]>([′″]+)</m[oi]></msup>"
_THIN_SPACE = '<mspace width="0.15em"></mspace>'
_TOUCHES = {
    r"<!--.*?-->": "",  # an author's note to self
    r"<annotation .*?</annotation>": "",
    "<mi>−</mi>": '<mo form="prefix" lspace="0" rspace="0">−</mo>',
    # The font's prime and asterisk are raised already, and would be too high in a superscript.
    _PRIMED: r"<mrow>\1<mn>\2</mn></mrow>",
    r"<mo>\*</mo></msup>": "<mo>∗</mo></msup>",
    # A browser leaves no room round the name of a function, as in T ln S.
    r'<mi mathvariant="normal">\w+</mi><mo>&#8289;</mo>': rf"{_THIN_SPACE}\g<0>{_THIN_SPACE}",
    # A comma must not start a line.
    _BEFORE_PUNCTUATION: r'<span class="unbroken">\g<0></span>',
}
# A browser swaps a lone letter for its italic form, which is another character.
_ITALIC_LETTERS = [0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]
_DRAWN_BY_THE_BROWSER = "√‾−"


def as_html(markdown: str) -> str:
    """The mathematics becomes MathML, which browsers typeset by themselves."""
    import pypandoc

    markdown = _BARE_EQUATIONS.sub(r"$$\g<0>$$", markdown)
    reader = "commonmark+pipe_tables+tex_math_dollars"
    options = ["--mathml", "--wrap=none", "--quiet"]
    page = pypandoc.convert_text(markdown, "html", reader, options, verify_format=False)
    for tex in _NOT_TYPESET.findall(page):
        print(f"I cannot typeset {html.unescape(tex)}, so it is shown as typed.", file=sys.stderr)
    page = _LOCAL_LINK.sub(r"\1", page)  # such a link leads nowhere from a lone file
    for pattern, better in _TOUCHES.items():
        page = re.sub(pattern, better, page, flags=re.DOTALL)
    return str(page)


def with_images(markdown: str, cell: Any, source: Path) -> str:
    """The text of a cell, with each image in place of its address."""

    def embed(image: re.Match[str]) -> str:
        return image[1] + _image_data(unquote(image[2].strip("<>")), cell, source)

    return IMAGE.sub(embed, markdown)


def _image_data(address: str, cell: Any, source: Path) -> str:
    if address.startswith("data:"):
        return address
    attached = cell.get("attachments", {}).get(address.removeprefix("attachment:"), {})
    for kind, encoded in attached.items():
        return f"data:{kind};base64,{''.join(encoded.split())}"
    if address.startswith(("http:", "https:")):
        print(f"Save {address} beside the worksheet: slides work offline.", file=sys.stderr)
        return "data:,"  # the browser then shows the image's description
    for folder in (notebook_files.home(source), source.parent):
        path = folder / address
        if path.is_file():
            encoded = base64.b64encode(path.read_bytes()).decode("ascii")
            return f"data:{mimetypes.guess_type(path)[0]};base64,{encoded}"
    raise SirkitError(
        f"I cannot find the image {address}. Put it in {notebook_files.home(source)}."
    )


def font_for(page: str) -> str:
    """STIX Two Math, cut down to what the page uses, as a WOFF file in base 64.

    Without a font made for mathematics, brackets do not stretch. Many computers have none.
    """
    from fontTools import subset
    from fontTools.ttLib import TTFont

    formulas = html.unescape("".join(re.findall(r"<math.*?</math>", page, re.DOTALL)))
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
