"""Hands this course to lessonkit."""

from pathlib import Path

from lessonkit import course

_PACKAGE = Path(__file__).parent
_IN_THE_WHEEL = _PACKAGE / "notebooks"
_IN_A_CHECKOUT = _PACKAGE.parent / "notebooks"

COURSE = course.Course(
    title="The SIR epidemic model",
    package=_PACKAGE,
    notebooks=_IN_THE_WHEEL if _IN_THE_WHEEL.is_dir() else _IN_A_CHECKOUT,
    explorer_style=_PACKAGE / "views/player.css",
    explorer_script=_PACKAGE / "views/player.js",
    before_printing="from sirkit.views import live; live.ON_PAPER = True",
)
course.use(COURSE)
