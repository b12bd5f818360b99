"""What a course tells lessonkit about itself."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Course:
    """A set of worksheets, and the package that they call."""

    title: str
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


def use(course: Course) -> None:
    """Make this the course that lessonkit serves. A course's package calls it on import."""
    global _current
    _current = course


def current() -> Course:
    """The course that was given to `use`."""
    return _current
