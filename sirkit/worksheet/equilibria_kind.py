"""Equilibria as an answer: single points, or whole families such as 'I = 0, with S free'."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import Any

import sympy as sp

from lessonkit.checking.answers import Plain, as_text, is_dict, items
from lessonkit.checking.kinds.kind import Form
from lessonkit.checking.kinds.symbolic import Symbolic, split_names
from lessonkit.formulas import prose
from lessonkit.formulas.bounds import with_signs
from lessonkit.formulas.names import identity, name_tex, typeset
from lessonkit.formulas.notation import equal, names_in
from lessonkit.formulas.prose import any_word, split
from lessonkit.formulas.tokens import Unreadable

State = dict[sp.Symbol, sp.Expr]  # a group that is free stands for itself
Equations = dict[str, Any]  # what is given for each group, by its name

HOW_TO_WRITE = 'Give each as a point such as "(1, 2, 3)", or by equations such as "S = 1".'
NO_SOLUTIONS = "This list is empty. `sp.solve` takes a list of slopes, then a list of groups."
_STAR = re.compile(r"(?<=[A-Z])(\^?\*|_?star)(?=\s*($|[-+−)]))")
_FILLER = any_word(
    "the an whole entire line axis every all each points? states? only just for is are can could"
    " may be take takes any anything whatever values? numbers? of free arbitrary constant real"
    " equilibria equilibrium when whenever if there one at on along such that regardless"
    " matter no_matter_what it disease-free positive non-?negative everyone else form in both"
)
_IN_SYMBOLS = {
    r"\b([A-Z]) and ([A-Z]) (?:are|=) (?:both )?(?:zero|0)\b": r"\1 = \2 = 0",
    r"(?<=[A-Z*]) (?:is|equals|must be) (?=zero|\d|N\b)": " = ",
    r"\bzero\b": "0",
    r"(?<=[\dN]) \([a-z -]{5,}\)": "",  # a comment on one equation
    r"(?i:\b(?:no|nobody|no one)(?: is)? (?:infect\w+|ill|cases)(?: people)?)": "I = 0",
    r"^\{(.*)[:|](.*)\}$": r"\1, \2",
    r"^\{(.*)\}$": r"\1",
    r"\([A-Z*, ]+\)\s*=": "",
    r"^[A-Za-z ]+:": "",
    # That a group lies between 0 and N goes without saying.
    r"0 ?[<≤] ?([A-Z]\*?)(?: ?[<≤] ?N\b)?": r"\1",
    r"(?:between|from) 0 (?:and|to) N\b|(?:in|∈) ?(?:\[0, ?N\]|ℝ|R\b)|[>≥] ?0(?![\d.])|≤ ?N\b": "",
}


@dataclass(frozen=True, eq=False)
class Equilibria(Symbolic):
    """A list of equilibria. A group that is not mentioned is free.

    The `groups` add up to `total`, so the last may be left out. Use total="" if they need not.
    `names` lists the rates, and `where` defines some names by others.

    >>> line = Equilibria(["I = 0"], names="beta gamma")
    >>> line.judge("(S, 0)").status, line.judge("(N, 0)").message
    ('right', 'What you have is right, but there are more: ...')
    """

    groups: str = "S I R"
    total: str = "N"

    @cached_property
    def letters(self) -> list[str]:
        return self.groups.split()

    def names_of(self, *answers: Any) -> list[str]:
        given = f"{self.groups} {self.total} {self.names} {' '.join(self.where)}"
        return list(dict.fromkeys(split_names(given)))

    @cached_property
    def targets(self) -> tuple[Any, dict[str, Any]]:
        right, slips = super().targets
        if odd := self.unknown_names(_names_in(right)):
            raise Unreadable(f"List the key's rates in `names`. {odd}")
        return right, slips

    def read(self, given: Plain) -> Form:
        if given == []:
            raise Unreadable(NO_SOLUTIONS)
        states = list(map(self.state, self.split_answer(given)))
        if not states:
            raise Unreadable(HOW_TO_WRITE)
        return Form(states, r"\quad\text{or}\quad ".join(map(_tex, states)))

    def split_answer(self, given: Plain) -> list[Equations]:
        """The equations of each equilibrium in the answer."""
        if is_dict(given):
            return [given]
        if isinstance(given, list):
            return self.split_list(given)
        text = as_text(given, "points or equations")
        cases = []
        for case in split(self.in_symbols(text), rf"\bor\b|{prose.THAT_IS}"):
            lines = split(case, "[;\n]")
            if self.give_each_group_once(lines):
                lines = [", ".join(lines)]
            for line in lines:
                found = self.split_case(line)
                if not found and len(lines) == 1:
                    raise Unreadable(HOW_TO_WRITE)
                cases += found
        return cases

    def split_list(self, given: list[Any]) -> list[Equations]:
        # A key lists separate equilibria. So does ["I = 0", "S = 2"], the two lines of a plane.
        key_is_such_a_list = isinstance(self.right, list) and self.give_each_group_once(self.right)
        if len(given) > 2 and self.give_each_group_once(given) and not key_is_such_a_list:
            return self.split_answer(", ".join(given))
        if any(isinstance(x, list | dict) or re.search("[=,]", str(x)) for x in given):
            return [equations for part in given for equations in self.split_answer(part)]
        if not given:
            return []
        groups = self.letters
        fewest = len(groups) - 1 if self.total else len(groups)
        if not fewest <= len(given) <= len(groups):
            raise Unreadable(f"A point has the form ({', '.join(groups)}).")
        return [dict(zip(groups, given, strict=False))]

    def give_each_group_once(self, parts: list[Any]) -> bool:
        """Whether the parts are like "S = 0", "I = 0", "R = N", and so make up one point."""
        if not all(isinstance(part, str) and part.count("=") == 1 for part in parts):
            return False
        named = [part.partition("=")[0].strip(" *") for part in parts]
        return sorted(named) == sorted(self.letters)

    def in_symbols(self, text: str) -> str:
        """The answer with equations in place of words, and without what goes without saying."""
        text = prose.unwrapped(text)
        text = re.sub(r"\bwhere\b", "with", text)  # what follows is part of the answer
        text = prose.rewritten(with_signs(prose.without_remark(text)), _IN_SYMBOLS)
        for along, other in permutations(self.letters[:2], 2):
            text = re.sub(rf"\b{along}[ -]axis\b", f"{other} = 0", text)
        return prose.conclusions(text)[-1] if "'" in text else re.sub(prose.THEREFORE, ",", text)

    def split_case(self, case: str) -> list[Equations]:
        """The points in a list of them, or the one equilibrium that some equations describe."""
        if "," in case and not re.search(r"[=(]|\b[a-z]{3,}\b(?<!beta)(?<!gamma)", case):
            case = f"({case})"  # 0, 0, N
        points: list[Equations] = []
        equations: Equations = {}
        empty: set[str] = set()
        for part in split(case, r",|&|\b(?:and|with|while|for)\b"):
            *groups, formula = (_without_filler(side) for side in part.split("="))
            if not groups:
                points += self.points_in(part)
            elif "+" in groups[0] and formula == self.total:  # "S + R = N" says that I is empty
                empty |= set(self.letters) - set(groups[0].replace("+", " ").split())
            elif twice := _assign(equations, groups, formula or groups[0]):
                raise Unreadable(f"This gives {twice} twice. Put `or` between equilibria.")
        cases = [*points, equations] if equations else points
        if any(_assign(equations, empty, "0") for equations in cases):
            raise Unreadable(f"All of {self.groups} add up to {self.total}.")
        return cases

    def points_in(self, part: str) -> list[Equations]:
        """The points in a part with no = sign. It has none if it only says that groups are free."""
        point = items(part[part.find("(") : part.rfind(")") + 1] or part, "")
        if len(point) > 1 and not re.search(prose.NEGATION, part):
            return self.split_answer(point)
        if not re.fullmatch(r"(?:(?![a-z]{2})[A-Za-z]\*?\s*)*", _without_filler(part)):
            raise Unreadable(f'Write `{part}` as an equation, like "S = 1", or a point.')
        return []

    def state(self, given: Equations) -> State:
        """The value of every group."""
        groups = sp.symbols(self.groups, seq=True)
        state = {group: group for group in groups}
        for name, text in given.items():
            group = sp.Symbol(identity(name).removesuffix("star"))
            if group not in state:
                raise Unreadable(f"`{name}` is not one of {', '.join(self.letters)}.")
            text = _STAR.sub("", as_text(text, "a formula"))
            if _without_filler(text):
                state[group] = self.formula(text).value
        for group in groups:  # in (a, 0, N - a) the letter a stands for S
            letter = state[group]
            is_own_letter = letter.is_Symbol and re.fullmatch(f"[a-z]|{group}_?0", letter.name)
            if is_own_letter and letter.name not in self.allowed:
                state = {other: value.subs(letter, group) for other, value in state.items()}
        *others, last = groups
        last_is_left_out = state[last] == last and not any(state[g].has(last) for g in others)
        if self.total and last_is_left_out:
            state[last] = sp.Symbol(self.total) - sum(others)
        return {group: value.xreplace(state) for group, value in state.items()}

    def same(self, value: list[State], target: list[State]) -> bool:
        if self.unknown_names(_names_in(value)):
            return False
        return _covered(value, target) and _covered(target, value)

    def advise(self, value: list[State]) -> str:
        target = self.targets[0]
        if odd := self.unknown_names(_names_in(value)):
            return odd
        if _covered(value, target):
            return "What you have is right, but there are more: one is missing, or a whole family."
        if _covered(target, value):
            return "That takes in too many states. Put each back into every equation."
        total = sp.Symbol(self.total)
        if self.total and not all(equal(sum(state.values()), total) for state in value):
            return f"The groups must add up to {self.total}."
        return "Put your values into every equation: each slope must come out as zero."


def _assign(equations: Equations, groups: Iterable[str], formula: str) -> str:
    """Give each group the formula. Returns the first that has another already, or ""."""
    for group in groups:
        if equations.setdefault(group, formula) != formula:
            return group
    return ""


def _without_filler(text: str) -> str:
    return re.sub(_FILLER, "", text).strip()


def _names_in(states: list[State]) -> list[str]:
    return names_in(*(value for state in states for value in state.values()))


def _tex(state: State) -> str:
    parts = []
    for group, value in state.items():
        said = r"\text{ free}" if value == group else f" = {typeset(value)}"
        parts.append(name_tex(group.name) + said)
    return r"\left(" + r",\ ".join(parts) + r"\right)"


def _covered(states: list[State], families: list[State]) -> bool:
    """Whether each of the states lies in one of the families."""
    return all(any(_lies_in(state, family) for family in families) for state in states)


def _lies_in(state: State, family: State) -> bool:
    return all(equal(value, family[group].xreplace(state)) for group, value in state.items())
