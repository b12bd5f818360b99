"""Calls to pandoc, which reads the Markdown of slides, handouts and web pages alike."""

import re
import subprocess

_CODE_OR_MATHEMATICS = re.compile(
    r"(?P<code>(?P<ticks>`+).*?(?P=ticks))"
    r"|\$\$(?P<display>.+?)\$\$"
    r"|(?P<environment>^\\begin\{(?P<name>[a-z]+\*?)\}.*?\\end\{(?P=name)\})",
    re.DOTALL | re.MULTILINE,
)
_COMMENT = re.compile(r"(?s)<!--.*?-->")
_LOCAL_LINK = re.compile(r'(?s)<a href="(?!https?:|mailto:)[^>]*>(.*?)</a>')


def convert(text: str, given: str, wanted: str, *options: str) -> str:
    """The text in another of pandoc's formats. Raises RuntimeError if pandoc fails."""
    import pypandoc  # not at the top: it is in the teach extra

    command = [pypandoc.get_pandoc_path(), "-f", given, "-t", wanted, "--wrap=none", *options]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout


def to_html(markdown: str) -> str:
    """HTML with MathML. Comments go, and a link to a file or a heading keeps only its words."""
    tidied = _CODE_OR_MATHEMATICS.sub(_on_one_line, markdown)
    html = convert(tidied, "commonmark+pipe_tables+tex_math_dollars+strikeout", "html", "--mathml")
    return _LOCAL_LINK.sub(r"\1", _COMMENT.sub("", html))


def _on_one_line(found: re.Match[str]) -> str:
    """Displayed mathematics, such that no line of it can be taken for a list or a heading."""
    if found["code"]:
        return found[0]
    without_comments = re.sub(r"(?<!\\)%.*", "", found["display"] or found["environment"])
    return f"$${' '.join(without_comments.split())}$$"
