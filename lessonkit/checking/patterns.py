"""How a worksheet marks its questions and its checks."""

import re

QUESTION = re.compile(r"\*\*Question (\w+)\*\* \(([\d.]+) points?\)")
CHECK = re.compile(r"""^[^#\n]*?\.(?:check|predict|sketch)\(\s*["'](\w+)["']""", re.MULTILINE)
SKETCH = re.compile(r"""\.sketch\(\s*["'](\w+)["']\s*\)""")  # with no curves in its code
