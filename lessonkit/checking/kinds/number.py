"""A number as an answer."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from numpy import format_float_positional

from lessonkit.checking.answers import Plain, as_text
from lessonkit.checking.kinds.kind import Kind
from lessonkit.formulas import chains, prose
from lessonkit.formulas.bounds import refuse_wrong_side
from lessonkit.formulas.prose import Mistaken
from lessonkit.formulas.quantities import DAYS_IN, Quantity, quantity
from lessonkit.formulas.tokens import Unreadable


@dataclass(frozen=True, eq=False)
class Number(Kind):
    """A number that must agree to `decimals`, or lie `within` a distance; else it must be exact.

    With `percent=True` the answer is in per cent, so that "40 %" and 40 mean the same.
    `unit` lets a student answer in another: "2500 people" where it is "thousand people".
    `bound` is "<" or ">" if the number is a limit, so that "r > 0.5" may be written for it.
    With `round_down=True`, nothing above the right answer is right.

    >>> [Number(97.14375, decimals=2).judge(x).status for x in (97.14, "97,144", 97.1, True)]
    ['right', 'right', 'wrong', 'unreadable']
    >>> Number(14, unit="days").judge("about 2 weeks").status
    'right'
    """

    decimals: int | None = None
    within: float | None = None
    percent: bool = False
    unit: str = ""
    bound: str = ""
    round_down: bool = False

    @cached_property
    def size(self) -> float:
        """The right answer."""
        right = self.record(self.right)
        if isinstance(right, int | float):
            return float(right)
        return self.in_our_unit(quantity(str(right)))

    @property
    def slack(self) -> float:
        """How far from the right answer an answer may be."""
        if self.within is not None:
            return self.within
        if self.decimals is not None:
            return 0.5 * 10.0**-self.decimals
        return 1e-9 * abs(self.size)

    @property
    def is_time(self) -> bool:
        """Whether the answer is a length of time."""
        return self.unit.removesuffix("s") in DAYS_IN

    @property
    def in_per_cent(self) -> bool:
        """Whether 40 % is written as 40."""
        return self.percent or self.unit.endswith(("in 100", "per cent", "%"))

    def read(self, given: Plain) -> tuple[float, str]:
        if isinstance(given, list) and list(map(type, given)) == [int, int]:
            raise Unreadable("A comma makes two numbers in Python. For decimals use a point: 1.5.")
        if isinstance(given, float) and 1e-9 < abs(given) < 1e-4:  # Python writes 2e-06
            given = format_float_positional(given)
        own_unit = rf"(?<=\d) *{re.escape(self.unit)}$"
        text = re.sub(own_unit, "", as_text(given, "a number"))
        if re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", text):  # most answers need no more reading
            value, tex = float(text), text
        else:
            value, tex = self.read_words(text)
        return value, self.shortened(tex, value)

    def shortened(self, tex: str, value: float) -> str:
        """The echo with long decimals cut off by "…", unless a wrong value would look right."""
        kept = max(self.decimals or 0, 2) + 2
        long = rf"(\.0*+\d{{{kept}}})\d{{2,}}"
        shown = float(re.sub(long, r"\1", str(value)))
        if self.is_right(shown) and not self.is_right(value):
            return tex
        return re.sub(long, r"\1{\\ldots}", tex)

    def read_words(self, text: str) -> tuple[float, str]:
        """The value of a number that comes with words, units or working."""
        text = chains.without_words_round_number(text, self.is_time)
        *steps, conclusion = prose.conclusions(text)
        label = conclusion.partition("=")[0]
        if "=" not in text or all(step.partition("=")[0] == label for step in steps):
            conclusion = " ≈ ".join([*steps, conclusion])  # "0.561, so 56.1 %" says it twice
        ends = chains.ends_of_range(conclusion) if self.size > 0 else []
        readings = [self.read_chain(form) for form in ends or self.forms(conclusion)]
        values = [value for value, _ in readings]
        wrong = [reading for reading in readings if not self.is_right(reading[0])]
        if wrong and max(values) - min(values) > self.slack:
            raise Unreadable(prose.ONE_ANSWER)
        return (wrong or readings)[0]

    def forms(self, text: str) -> list[str]:
        """Each form in which the number is given, without any < or > before it."""
        text, allows_less = chains.limit_in(text)
        if allows_less is not None:
            if not self.bound:
                raise Unreadable("This question asks for one number, not for a limit on it.")
            refuse_wrong_side(allows_less, self.bound)
        forms = prose.alternatives(text)
        only_words = [form for form in forms if not re.search(r"\d|π", form)]
        if re.search(rf"{prose.NEGATION}|\bor\b", text) and only_words:
            return [text]
        return [form for form in forms if form not in only_words] or [text]

    def read_chain(self, text: str) -> tuple[float, str]:
        """The value of a chain such as "100 - 1 = 99", whose links must agree."""
        links = []
        for typed in chains.numbers_in(text):
            in_people = "thousand" in self.unit and re.search(r"\d,\d{3} [a-jl-su-z]", typed)
            links.append(quantity(typed, 1000 * self.size if in_people else self.size))
        for one, other in pairwise(links):
            self.refuse_false_link(one, other)
        answer = links[-1]
        for link in links:  # "60.6 ≈ 61" gives the digits that were asked for, and then rounds
            if link.last_digit and self.is_right(self.in_our_unit(link)):
                answer = link
        value = self.in_our_unit(answer)
        return value, answer.tex if value == answer.number else f"{value:.8g}"

    def refuse_false_link(self, one: Quantity, other: Quantity) -> None:
        """Two links of a chain may differ by the slack, or by the rounding of either."""
        rounding = max(one.last_digit, other.last_digit) / 2
        rounding = min(rounding, abs(other.number) / 10)  # 0.6 ≈ 1 is too coarse to be rounding
        if re.search(r"\d\.\d{3}.* = ", one.tex):  # worked out from rounded numbers
            rounding += abs(other.number) / 2000
        if self.gap(one, other) > max(self.slack, rounding) * (1 + 1e-9):
            untrue = f"{one.number:.8g} is not {other.number:.8g}"
            raise Mistaken(f"Your working does not agree with itself: {untrue}.")

    def gap(self, one: Quantity, other: Quantity) -> float:
        """How far apart two links are. A link with no unit may be in the unit of the next."""
        gaps = [abs(self.in_our_unit(one) - self.in_our_unit(other))]
        if one.out_of != other.out_of:  # the rounding of 56 % is worth 0.005, not 0.5
            as_shares = [link.number / (link.out_of or 1) for link in (one, other)]
            rounded = max(one, other, key=lambda link: link.last_digit / (link.out_of or 1))
            gaps = [abs(as_shares[0] - as_shares[1]) * (rounded.out_of or 1)]
        has_no_unit = not one.out_of and not one.counts and one.scale == 1
        if has_no_unit and (self.in_per_cent or not other.out_of):
            gaps.append(abs(one.number - other.number))
        return min(gaps)

    def in_our_unit(self, typed: Quantity) -> float:
        """The number that a quantity comes to, in the unit of the question."""
        if self.is_time:
            fits = typed.counts == "time" or not (typed.counts or typed.period)
        else:
            fits = typed.counts != "time" or not self.unit
        if not fits:
            raise Mistaken(f"Check your unit. The one that is asked for is: {self.unit}.")
        number = typed.number * typed.scale
        if typed.out_of:
            if self.in_per_cent:
                return number * (100 / typed.out_of)
            is_a_count = self.unit.endswith("people") and typed.out_of != 100
            if not is_a_count:  # "744 out of 763" people are 744 people
                return number / typed.out_of
        if self.unit.startswith("thousand") and (typed.scale != 1 or typed.counts == "people"):
            return number / 1000
        if typed.counts == "time" and self.is_time:
            return number * DAYS_IN[typed.period] / DAYS_IN[self.unit.removesuffix("s")]
        if typed.period and self.unit.endswith("per day"):
            return number / DAYS_IN[typed.period]
        return number

    def same(self, value: float, target: float) -> bool:
        if self.round_down and self.decimals is not None:
            scale = 10**self.decimals
            rounded_down = math.floor(target * scale + 1e-9) / scale
            lowest = min(rounded_down, target - self.slack)
            return lowest - 1e-9 <= value <= target + 1e-9 * abs(target)
        return self.agrees(value, target)

    def is_right(self, value: float) -> bool:
        return self.same(value, self.size)

    def agrees(self, value: float, target: float) -> bool:
        """Whether two numbers are the same to the precision that is asked for."""
        gap = abs(value - target) - 1e-14 * abs(target)
        if self.within is None and self.decimals is None:
            return gap <= 1e-9 * abs(target)
        if gap <= self.slack * (1 + 1e-9):  # a final 5 may be rounded either way
            return True
        if self.within is not None:
            return False
        return abs(value - round(target, self.decimals)) < self.slack * (1 - 1e-9)

    def resembles(self, value: float, slip: float) -> bool:
        if self.agrees(value, slip) or self.same(value, slip):
            return True
        far_from_right = not _close(value, self.size, 0.05)
        rounded_more = value in (float(f"{slip:.2g}"), float(f"{slip:.3g}"))
        return far_from_right and rounded_more

    def advise(self, value: float) -> str:
        target = self.size
        if self.round_down and target < value <= target + 2 * self.slack:
            return "Very close, but that is just over the limit. Which way must you round?"
        if _close(-value, target) or self.is_right(-value):
            return "Check the sign."
        return self.advise_on_digits(value) or self.advise_on_scale(value)

    def advise_on_digits(self, value: float) -> str:
        target = self.size
        if self.within is not None:
            if abs(value - target) < 2 * self.within:
                within = format_float_positional(self.within, 6, fractional=False, trim="-")
                return f"Close, but you need to be within {within}."
            return ""
        if self.decimals is None:
            return ""
        nudged = (target * (1 - 1e-9), target * (1 + 1e-9))  # a final 5 may be rounded either way
        cut_short = any(
            self.agrees(value, round(x, d)) for x in nudged for d in range(self.decimals)
        )
        names = {0: "the nearest whole number", 1: "1 decimal"}
        places = names.get(self.decimals, f"{self.decimals} decimals")
        if cut_short and _close(value, target, 0.1):
            return f"Very close: it may only be rounded too far. Give it to {places}."
        if abs(value - target) < 5 * self.slack and _close(value, target, 0.03):
            return f"Very close. Check the last digit, and round only at the end, to {places}."
        return ""

    def advise_on_scale(self, value: float) -> str:
        target = self.size

        def right_if_times(factor: float, share: float) -> bool:
            scaled = value * factor
            return bool(value) and (_close(scaled, target, share) or self.is_right(scaled))

        if self.percent and right_if_times(100, 0.02):
            return "That looks like a fraction. Give it in per cent: 0.25 is 25."
        may_be_fraction = self.unit in ("", "fraction") and abs(target) <= 1 < abs(value)
        if may_be_fraction and right_if_times(0.01, 0.01):
            return "That looks like a percentage. Give a fraction: 25 % is 0.25."
        in_thousands = self.unit.startswith("thousand") and target != 0
        if in_thousands and (right_if_times(1e-3, 0.01) or right_if_times(1e3, 0.01)):
            return "Check your unit. We count in thousands here, so 1 means 1,000 people."
        if any(_close(value * 10.0**shift, target) for shift in (-3, -2, -1, 1, 2, 3)):
            return "The digits look right, but the decimal point is in the wrong place."
        return ""

    def describe(self, value: float) -> str:
        target = self.size
        if self.unit == "fraction" and 0 <= target <= 1 and not 0 <= value <= 1:
            return "This must lie between 0 and 1."
        if value < 0 < target:
            return "This cannot be negative."
        if _close(value, target, 0.1):
            return "That is not far off."
        if target <= 0:
            return ""
        return "That is too large." if value > target else "That is too small."


def _close(value: float, target: float, share: float = 0.002) -> bool:
    return target != 0 and abs(value - target) <= share * abs(target)
