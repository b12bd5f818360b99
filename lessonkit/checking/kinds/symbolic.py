"""What the kinds of answer that are written in letters have in common."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp

from lessonkit.checking.answers import as_text, items
from lessonkit.checking.kinds.kind import Kind
from lessonkit.formulas import chains, faults, prose
from lessonkit.formulas.chains import GROUPS
from lessonkit.formulas.notation import equal, names_in, primed, typed_names
from lessonkit.formulas.prose import Mistaken
from lessonkit.formulas.reading import read, refuse_long
from lessonkit.formulas.tokens import Unreadable

FALSE_LINK = "The formulas on the two sides of one of your = signs are not equal."


@dataclass(frozen=True, eq=False)
class Symbolic(Kind):
    """`names` lists the names that a student may use, and `where` defines some by others.

    `working` defines names that may stand in the steps of a chain, but not in its result.

    >>> Symbolic("N - S", where={"N": "S + I + R"}).formula("N - S")[0]
    I + R
    """

    names: str = field(default="", kw_only=True)
    where: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    working: Mapping[str, str] = field(default_factory=dict, kw_only=True)

    def names_of(self, *answers: Any) -> list[str]:
        """The given names, and any others in these answers."""
        names = [*self.names.replace(",", " ").split(), *self.where]
        texts = []
        for answer in answers:
            given = self.record(answer)
            texts += items([list(given) if isinstance(given, dict) else given], "formulas")
        for text in [*texts, *self.where.values()]:
            for side in re.split("[<>=≤≥]+", str(text)):
                for piece in items(side, "formulas"):
                    names += names_in(read(piece, [*names, *GROUPS], new_names=True).expr)
        return list(dict.fromkeys(names))

    @cached_property
    def allowed(self) -> list[str]:
        """Every name that can be read: the slips' too."""
        return self.names_of(self.right, *self.slips.values())

    @cached_property
    def meanings(self) -> dict[sp.Symbol, sp.Expr]:
        """The formula for each name in `where`."""
        return {sp.Symbol(name): read(x, self.allowed).expr for name, x in self.where.items()}

    def strangers(self, used: Sequence[str]) -> str:
        """Advice about names that the question does not use, if there are any."""
        wanted = self.names_of(self.right)
        aliases = [name for name, meaning in self.where.items() if meaning.isidentifier()]
        return faults.strangers(used, [name for name in wanted if name not in aliases])

    def formula(self, given: Any) -> tuple[sp.Expr, str]:
        """One formula, from an answer that may give it in words and in several forms."""
        typed = as_text(given, "a formula")
        refuse_long(typed)
        text = prose.unwrapped(typed)
        own = chains.definitions(text)
        readings = [self.read_chain(form, own, typed) for form in self.forms(chains.bare(text))]
        if not all(equal(expr, readings[0][0]) for expr, _ in readings):
            raise Unreadable(prose.ONE_ANSWER)
        return readings[-1]

    def forms(self, text: str) -> list[str]:
        """The statements that each claim to give the answer. Steps on the way are left out."""
        *steps, conclusion = prose.conclusions(text)
        label = conclusion.rpartition("=")[0]
        claims = [step for step in steps if step.rpartition("=")[0] == label or "=" not in step]
        return [form for claim in [*claims, conclusion] for form in prose.alternatives(claim)]

    def advise_on_labels(self, labels: list[str]) -> str:
        """What to say if the answer is labelled as something other than what is asked for."""
        return ""

    def read_chain(self, text: str, own: dict[str, str], typed: str) -> tuple[sp.Expr, str]:
        """The value of a chain of equal forms. `own` has the student's own letters."""
        if re.search("[<>≤≥]", text):
            raise Unreadable("This question asks for a formula, with no inequality in it.")
        labels, formulas = chains.links(text, [*self.allowed, *own])
        readings = []
        for place, formula in enumerate(formulas, start=1):
            defined = own if place == len(formulas) else {**self.working, **own}
            indent = " " * typed.find(formula)  # so that an error counts from the very start
            readings.append(self.read_link(indent + formula, defined))
        if advice := self.advise_on_labels(labels):
            mistake = Mistaken(advice)
            mistake.tex = f"{primed(labels[0])} = {readings[-1][1]}"
            raise mistake
        first, last = readings[0][0], readings[-1][0]
        if all(equal(expr, last) for expr, _ in readings):
            return readings[-1]
        if first.free_symbols and last.is_number and last != 0:
            raise Unreadable("Give just the formula in letters, with no value after it.")
        odd = self.strangers(names_in(*(expr for expr, _ in readings)))
        raise Mistaken(odd or FALSE_LINK)

    def read_link(self, text: str, own: dict[str, str]) -> tuple[sp.Expr, str]:
        """One formula alone, with the names in `where` and `own` written out."""
        names = [*self.allowed, *own]
        reading = read(text, names)
        expr = reading.expr
        for name, meaning in own.items():
            expr = expr.subs(sp.Symbol(name), read(meaning, self.allowed).expr)
        for name in typed_names(text, names):
            unknown = sp.Symbol(name)
            if name not in [*names, *GROUPS] and equal(expr, expr.subs(unknown, 2 * unknown)):
                raise Mistaken(self.strangers([name]))  # it cancels, or is multiplied by zero
        return expr.xreplace(self.meanings), reading.tex
