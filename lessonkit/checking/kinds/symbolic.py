"""What the kinds of answer that are written in letters have in common."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp

from lessonkit import course
from lessonkit.checking.answers import Plain, as_text, items
from lessonkit.checking.kinds.kind import Form, Kind
from lessonkit.errors import listed
from lessonkit.formulas import chains, faults, prose
from lessonkit.formulas.names import in_order, pretty
from lessonkit.formulas.notation import equal, names_in, primed, typed_names, vocabulary_for
from lessonkit.formulas.prose import Mistaken
from lessonkit.formulas.reading import read
from lessonkit.formulas.tokens import Unreadable

FALSE_LINK = "The formulas on the two sides of one of your = signs are not equal."
UNFINISHED = "That is true, but not finished."


def last_of(forms: Sequence[Form]) -> Form:
    """The last of several equal forms. It counts as finished if any of them is."""
    if all(form.left_to_do for form in forms):
        return forms[-1]
    return forms[-1]._replace(left_to_do="")


@dataclass(frozen=True, eq=False, kw_only=True)
class Symbolic(Kind):
    """`names` lists the names that a student may use, and `where` defines some by others.

    `working` defines names that may stand in the steps of a chain, but not in its result.
    `in_terms_of` lists the only names that a finished answer may hold.

    A subclass's `read` can read each formula in the answer with `formula`.
    """

    names: str = ""
    where: Mapping[str, str] = field(default_factory=dict)
    working: Mapping[str, str] = field(default_factory=dict)
    in_terms_of: str = ""

    def names_of(self, *answers: Any) -> list[str]:
        """The given names, and any others in these answers."""
        names = [*split_names(self.names), *self.where, *split_names(self.in_terms_of)]
        texts = []
        for given in map(self.record, answers):
            texts += items([list(given) if isinstance(given, dict) else given], "formulas")
        for text in [*texts, *self.where.values()]:
            for side in re.split("[<>=≤≥]+", str(text)):
                for piece in items(side, "formulas"):
                    known = [*names, *course.vocabulary.groups]
                    names += names_in(read(piece, known, new_names=True).expr)
        return list(dict.fromkeys(names))

    @cached_property
    def allowed(self) -> list[str]:
        """Every name that can be read: the slips' too."""
        return self.names_of(self.right, *self.slips.values())

    @cached_property
    def vocabulary(self) -> course.Vocabulary:
        """The course's, if this question is on its subject."""
        return vocabulary_for(self.names_of(self.right))

    @cached_property
    def meanings(self) -> dict[sp.Symbol, sp.Expr]:
        """The formula for each name in `where`, and for e unless the key has it as a name."""
        where = self.where if "e" in self.allowed else {"e": "exp(1)", **self.where}
        return {sp.Symbol(name): read(x, self.allowed).expr for name, x in where.items()}

    def unknown_names(self, used: Sequence[str]) -> str:
        """Advice about names that the question does not use, if there are any."""
        # A name that `where` defines by another name is only a second spelling of it.
        wanted = [x for x in self.names_of(self.right) if not self.where.get(x, "").isidentifier()]
        odd = [name for name in used if name not in wanted]
        if odd and self.in_terms_of and odd[0] in self.working:
            return f"Look for a slip. Then cancel, collect or replace {pretty(odd[0])}."
        return faults.unknown_names(odd, split_names(self.in_terms_of) or wanted)

    def how_to_finish(self, expr: sp.Expr, typed: Sequence[str]) -> str:
        """Advice for a true formula that was typed with names outside `in_terms_of`, or else ""."""
        wanted = split_names(self.in_terms_of)
        extra = sorted(set(typed) - {*wanted, "e"}, key=in_order)
        if not wanted or not extra:
            return ""
        names = listed(map(pretty, extra))
        if all(_cancels(name, expr) for name in extra):
            return f"{UNFINISHED} Simplify it: {names} will cancel."
        if len(extra) == 1 and self.working.get(extra[0]) == self.right:
            return f"{UNFINISHED} Collect the terms in {names} on one side, and solve for it."
        return f"{UNFINISHED} Get rid of {names}. Use only: {faults.how_to_type(wanted)}."

    def formula(self, given: Plain) -> Form:
        """One formula, from an answer that may give it in words and in several forms."""
        typed = as_text(given, "a formula")
        text = prose.unwrapped(typed)
        own = chains.definitions(text)
        readings = [
            self.read_chain(form, own, typed)
            for form in self.forms(chains.without_words_round_formula(text))
        ]
        if not all(equal(form.value, readings[0].value) for form in readings):
            raise Unreadable(prose.ONE_ANSWER)
        return last_of(readings)

    def forms(self, text: str) -> list[str]:
        """The statements that each claim to give the answer. Steps on the way are left out."""
        *steps, conclusion = prose.conclusions(text)
        label = conclusion.rpartition("=")[0]
        claims = [step for step in steps if step.rpartition("=")[0] == label or "=" not in step]
        return [form for claim in [*claims, conclusion] for form in prose.alternatives(claim)]

    def advise_on_labels(self, labels: list[str]) -> str:
        """What to say if the answer is labelled as something other than what is asked for."""
        return ""

    def read_chain(self, text: str, own: dict[str, str], typed: str) -> Form:
        """The value of a chain of equal forms. `own` has the student's own letters."""
        if re.search("[<>≤≥]", text):
            raise Unreadable("This question asks for a formula, with no inequality in it.")
        labels, formulas = chains.labels_and_formulas(
            text, [*self.allowed, *own], self.vocabulary.groups
        )
        readings = []
        for place, formula in enumerate(formulas, start=1):
            defined = own if place == len(formulas) else {**self.working, **own}
            indent = " " * typed.find(formula)  # so that an error counts from the very start
            readings.append(self.read_link(indent + formula, defined))
        if labels and (advice := self.advise_on_labels(labels)):
            raise Mistaken(advice, tex=f"{primed(labels[0])} = {readings[-1].tex}")
        first, last = readings[0].value, readings[-1].value
        if all(equal(form.value, last) for form in readings):
            return last_of(readings)
        if first.free_symbols and last.is_number and last != 0:
            raise Unreadable("Give just the formula in letters, with no value after it.")
        odd = self.unknown_names(names_in(*(form.value for form in readings)))
        raise Mistaken(odd or FALSE_LINK)

    def written_out(self, expr: sp.Expr, definitions: Mapping[str, str]) -> sp.Expr:
        """The formula, with each name that is defined replaced by its definition."""
        for name, meaning in definitions.items():
            expr = expr.subs(sp.Symbol(name), read(meaning, self.allowed).expr)
        return expr

    def read_link(self, text: str, own: dict[str, str]) -> Form:
        """One formula alone, with the names in `where` and `own` written out."""
        names = [*self.allowed, *own]
        reading = read(text, names)
        expr = self.written_out(reading.expr, own)
        typed = typed_names(text, names)
        may_cancel = [*names, *self.vocabulary.groups, *(self.working if self.in_terms_of else ())]
        for name in typed:
            if name not in may_cancel and _cancels(name, expr):
                raise Mistaken(self.unknown_names([name]))
        # A letter of the student's own stands for the names in its definition.
        if not set(typed) <= set(split_names(self.in_terms_of)):
            typed = [name for name in typed if name not in own] + names_in(expr)
        return Form(expr.xreplace(self.meanings), reading.tex, self.how_to_finish(expr, typed))


def split_names(names: str) -> list[str]:
    return names.replace(",", " ").split()


def _cancels(name: str, expr: sp.Expr) -> bool:
    """Whether the value of the name makes no difference to the formula."""
    letter = sp.Symbol(name)
    return equal(expr, expr.subs(letter, 2 * letter))
