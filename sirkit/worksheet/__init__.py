"""Kinds of answer, verdicts and keys: what a worksheet is checked with.

>>> Formula("beta*S*I - gamma*I").judge("(βS − γ)I").status
'right'
>>> Number(97.14375, decimals=2).judge(97.14).status
'right'
"""

from lessonkit.checking.key import Key, Question
from lessonkit.checking.kinds.choice import Choice
from lessonkit.checking.kinds.eigenvalues import Eigenvalues
from lessonkit.checking.kinds.formula import Formula
from lessonkit.checking.kinds.function import Function
from lessonkit.checking.kinds.inequality import Inequality
from lessonkit.checking.kinds.number import Number
from lessonkit.checking.kinds.row import Row
from lessonkit.checking.kinds.sketch import Sketch
from lessonkit.checking.kinds.words import Words
from lessonkit.checking.verdict import Verdict
from sirkit.worksheet.equilibria_kind import Equilibria
from sirkit.worksheet.flows_kind import Flows

__all__ = [
    "Choice",
    "Eigenvalues",
    "Equilibria",
    "Flows",
    "Formula",
    "Function",
    "Inequality",
    "Key",
    "Number",
    "Question",
    "Row",
    "Sketch",
    "Verdict",
    "Words",
]
