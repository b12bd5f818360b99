"""How a worksheet marks its questions and its checks."""

import re

QUESTION = re.compile(r"\*\*Question (\w+)\*\* \(([\d.]+) points?\)")
CHECK = re.compile(r"""^[^#\n]*?\.(?:check|predict)\(\s*["'](\w+)["']""", re.MULTILINE)
