"""A row of a table, or the entries of a matrix."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import permutations
from typing import Any

from lessonkit.checking.answers import Plain, is_dict, items
from lessonkit.checking.kinds.formula import Formula
from lessonkit.checking.kinds.kind import Form, Kind
from lessonkit.checking.kinds.number import Number
from lessonkit.errors import listed
from lessonkit.formulas import prose
from lessonkit.formulas.labels import entry_named
from lessonkit.formulas.names import as_label, name_tex
from lessonkit.formulas.tokens import Unreadable

Part = tuple[str, Any]  # a label, which may be "", and what is given for it

_MATRICES = {
    r"\\(?:begin|end)\{[a-z]*matrix\}|^(?:sp\.|np\.)?(?:Matrix|array)": "",
    r"\\\\| vs\.? ": ";",
}
_WORDS_ROUND_A_LIST = {r"^(\(.*,.*\))[a-z ]+$": r"\1", r"^[A-Za-z ]+(?::|\bare\b)(?=\s*[(\[])": ""}
_TUPLES = re.compile(r"[(\[]([^()=]*,[^()=]*)[)\]]\s*=\s*[(\[]([^=]*)[)\]]")  # (S, I) = (1, 2)
_SHARED_UNIT = re.compile(r"(?<=[\d)\]]),? \(?((?:in )?thousands?(?: people)?|people)\)?$")
_FALLS = prose.any_word("down decreases? falls? drops? loses fewer less")


@dataclass(frozen=True, eq=False)
class Row(Kind):
    """Named entries in order: numbers to `decimals` (or `within`), or formulas in `names`.

    Entries that the student labels may come in any order.
    `unit` is that of every number, or a dict with the unit of each.
    `where`, `working` and `in_terms_of` are as for a `Formula`, and need `names`.

    >>> Row({"S": 99, "I": 1.875, "R": 0.125}, decimals=3).judge([99, 3, 0.125]).message
    'Look again at I. The rest is right.'
    """

    decimals: int | None = None
    within: float | None = None
    names: str = ""
    where: Mapping[str, str] = field(default_factory=dict)
    unit: str | Mapping[str, str] = ""
    _: KW_ONLY
    working: Mapping[str, str] = field(default_factory=dict)
    in_terms_of: str = ""

    @cached_property
    def entries(self) -> dict[str, Kind]:
        """Each entry as a question of its own."""
        entries: dict[str, Kind] = {}
        for name, right in self.right.items():
            if self.names:
                entries[name] = Formula(
                    right,
                    names=self.names,
                    where=self.where,
                    working=self.working,
                    in_terms_of=self.in_terms_of,
                )
            else:
                unit = self.unit if isinstance(self.unit, str) else self.unit.get(name, "")
                entries[name] = Number(right, self.decimals, self.within, unit=unit)
        return entries

    @property
    def wanted(self) -> str:
        return f"{len(self.entries)} entries ({', '.join(self.entries)})"

    def read(self, given: Plain) -> Form:
        placed = self.place(given)
        values = []
        texs = []
        left_to_do = ""
        for name, kind in self.entries.items():
            try:
                value, tex, advice = Form(*kind.read(placed[name]))
            except Unreadable as error:
                raise type(error)(f"In {name}: {error}") from None
            is_change = name.startswith("Δ") and not self.names
            if is_change and value > 0 and re.search(_FALLS, str(placed[name])):
                value, tex = -value, f"{-value:g}"  # "down by 12"
            values.append(value)
            texs.append(f"{name_tex(name)} = {tex}")
            if advice and not left_to_do:
                left_to_do = f"{as_label(name)}: {advice}"
        return Form(values, r",\quad ".join(texs), left_to_do)

    def parts(self, given: Plain) -> list[Part]:
        """The entries as the student gave them, each with its label."""
        if is_dict(given):
            return list(given.items())
        if isinstance(given, list) and len(given) == 1:
            return self.parts(given[0])
        parts = self.cut_up(given) if isinstance(given, str) else items(given, self.wanted)
        return list(map(self.labelled, parts))

    def cut_up(self, text: str) -> list[str]:
        """Cut a text that holds the whole row into its entries."""
        text = _TUPLES.sub(_paired, prose.unwrapped(prose.rewritten(text, _MATRICES)))
        unit = _SHARED_UNIT.search(text)
        if unit:
            text = text[: unit.start()]
        if len(prose.split(text, r",\s")) != len(self.entries):
            text = prose.without_remark(text)
        text = prose.rewritten(text, _WORDS_ROUND_A_LIST)
        parts = items(text, self.wanted, len(self.entries))
        if len(parts) == 1 and not self.names:
            parts = re.sub(r"\s*([=:])\s*", r"\1", text.strip("()[] ")).split()
        elif len(parts) == 1:  # "a=0 b=1"
            parts = re.split(r"\s+(?=\S+\s*=)", text)
        entries = []
        for part in parts:
            *names, value = (side.strip() for side in part.split("="))
            is_shared = len(names) > 1 and set(names) <= set(self.entries)  # "a = c = 0"
            entries += [f"{name} = {value}" for name in names] if is_shared else [part]
        return [f"{x} {unit[1]}" if unit and x[-1:].isdigit() else x for x in entries]

    def labelled(self, part: Any) -> Part:
        if not isinstance(part, str):
            return "", part
        if before_sign := re.match(r"(.*?)(?:[=≈:]|\bis\b)", part):
            label = before_sign[1].strip()
            if re.fullmatch(r"[A-Za-z]+ \d|[\w ]+", label) and not label[0].isdigit():
                return label, part[before_sign.end() :]
            return label, part
        if self.names:
            return "", part
        for name in self.entries:  # "run 2 ends at 1.3", "99 S"
            pattern = rf"(?i:\(?(?<!\w){re.escape(name)}(?![\w(])\)?)(?! think)"
            if re.search(pattern, part):
                return name, re.sub(pattern, "", part)
        return " ".join(re.findall("[A-Za-z]{2,}", part)), part

    def place(self, given: Plain) -> dict[str, Any]:
        """What is given for each entry: by its label, or else by its place."""
        parts = self.parts(given)
        named = [entry_named(label, list(self.entries)) for label, _ in parts]
        places = {}  # which of the parts is for each entry
        for entry in self.entries:
            scores = [score if name == entry else 0 for name, score in named]
            best = max(scores, default=0)
            if best and scores.count(best) == 1:
                places[entry] = scores.index(best)
            elif best == 100:
                raise Unreadable(f"I see {entry} twice. This question asks for {self.wanted}.")
        spare = [place for place in range(len(parts)) if place not in places.values()]
        missing = [entry for entry in self.entries if entry not in places]
        # A row of a table may have other columns, such as t.
        only_other_columns = all(parts[place][0] and not named[place][0] for place in spare)
        if len(parts) != len(self.entries) and (missing or not only_other_columns):
            raise Unreadable(
                f"This question asks for {self.wanted}, but I count {len(parts)}. A comma starts a"
                " new entry, so for decimals use a point."
            )
        if len(missing) > 1 and is_dict(given):
            raise Unreadable(f"This question asks for {self.wanted}.")
        places.update(zip(missing, spare, strict=False))
        return {entry: parts[place][1] for entry, place in places.items()}

    def wrong_entries(self, value: list[Any], target: list[Any]) -> dict[str, Any]:
        """The entries that are wrong, by name."""
        entries = zip(self.entries.items(), value, target, strict=True)
        return {name: x for (name, kind), x, wanted in entries if not kind.same(x, wanted)}

    def same(self, value: list[Any], target: list[Any]) -> bool:
        return not self.wrong_entries(value, target)

    def resembles(self, value: list[Any], slip: list[Any]) -> bool:
        entries = zip(self.entries.values(), value, slip, strict=True)
        return all(kind.resembles(x, slipped) for kind, x, slipped in entries)

    def advise(self, value: list[Any]) -> str:
        target = self.targets[0]
        off = self.wrong_entries(value, target)
        sentences = [self.name_slip("", value).strip()]
        if len(off) < len(value):
            sentences.append("The rest is right.")
        notes = []
        for name, x in off.items():
            kind = self.entries[name]
            note = kind.advise(x) or (kind.describe(x) if self.names else "")
            if note:
                notes.append(f"{as_label(name)}: {note}")
        orders = permutations(value) if len(value) <= 4 and not self.names else []
        if any(self.same(list(order), target) for order in orders):
            notes = [f"Check the order: {listed(map(as_label, self.entries))}."]
        sentences.append(notes[0] if notes else self.otherwise)
        return " ".join(sentences).strip()

    def name_slip(self, advice: str, value: list[Any]) -> str:
        off = map(as_label, self.wrong_entries(value, self.targets[0]))
        return f"Look again at {listed(off)}. {advice}"


def _paired(tuples: re.Match[str]) -> str:
    """ "S = 1, I = 2" for "(S, I) = (1, 2)"."""
    names = prose.split(tuples[1], ",")
    values = prose.split(tuples[2], ",")
    if len(names) != len(values):
        return tuples[0]
    return ", ".join(f"{name} = {value}" for name, value in zip(names, values, strict=True))
