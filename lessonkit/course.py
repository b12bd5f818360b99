"""What a course tells lessonkit about itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


class Vocabulary(NamedTuple):
    """The names and words of a course's subject. Names are spelt as `names.identity` gives them."""

    # Whether a question that has these names is on the subject. The next six hold only if it is.
    applies_to: Callable[[set[str]], bool] = bool
    groups: Sequence[str] = ()  # names that can be read even where the key has none of them
    fractions: Sequence[str] = ()  # names that lie between 0 and 1
    ceilings: Mapping[str, str] = {}  # {"S": "N"} if S ≤ N goes without saying
    base_units: Mapping[str, str] = {}  # each in the plural, with its singular
    units: Mapping[str, Sequence[int]] = {}  # of each name, as powers of the base units
    other_books: Mapping[str, str] = {}  # {"a b": advice} if other books write a/b for our a

    # How names are shown, in every question.
    printed: Mapping[str, str] = {}
    latex: Mapping[str, str] = {}
    order: str = ""  # of the capitals in a product
    not_subscripts: Sequence[str] = ()  # "R(0)", if that is not another way to write R0

    # Words that the reader of English knows besides its own, with spaces between them.
    people: str = ""  # the "boys" of "385 boys"
    inside_sums: str = ""  # of "400 boys - 15"
    after_formulas: str = ""  # the "cases" of "γI cases"
    numbered: str = ""  # the "town" of "town 2", whose 2 is not an answer
    options: str = ""  # the "disease" of "not disease D"
    one: str = ""  # the "case" of "from 1 case", whose 1 is not an answer
    ruled_out: str = ""  # the "fizzles" of "A and B, but D fizzles"
    synonyms: Mapping[str, str] = {}  # a word in the options, and others that mean the same
    filler: str = ""  # words that say nothing about which option is meant
    labels: Mapping[str, str] = {}  # a label in small letters, and other words for it


@dataclass(frozen=True)
class Course:
    """A set of worksheets, and the package that they call."""

    title: str
    version: str
    package: Path  # the folder of the course's own package
    notebooks: Path  # the student editions, with the folders `solutions` and `keys`
    explorer_style: Path  # the CSS and the script that play an explorer with no kernel
    explorer_script: Path
    before_printing: str  # code that is run before a worksheet whose outputs are for paper

    @property
    def keys(self) -> Path:
        """The folder of the worksheets' keys."""
        return self.notebooks / "keys"

    def worksheets(self) -> list[Path]:
        """The student editions, in order."""
        return sorted(self.notebooks.glob("[0-9]*.ipynb"))

    def explorer_assets(self) -> str:
        """The <style> and <script> that a page includes once for all its explorers."""
        style = self.explorer_style.read_text(encoding="utf-8")
        script = self.explorer_script.read_text(encoding="utf-8")
        return f"<style>{style}</style><script>{script}</script>"


_current: Course
vocabulary = Vocabulary()  # `use` replaces it, so write `course.vocabulary` where it is needed


def use(course: Course, words: Vocabulary) -> None:
    """Make this the course that lessonkit serves. A course's package calls it on import."""
    global _current, vocabulary
    _current = course
    vocabulary = words


def current() -> Course:
    """The course that was given to `use`."""
    return _current
