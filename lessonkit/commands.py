"""The `sirkit` command."""

import io
import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from lessonkit import course
from lessonkit.errors import SirkitError

# Each command is the function of that name, in a module that is loaded only when it is needed.
MODULES = {
    "start": "lessonkit.publish.start",
    "build": "lessonkit.publish.build",
    "adapt": "lessonkit.publish.adapt",
    "present": "lessonkit.publish.present",
    "handout": "lessonkit.publish.handout",
    "publish": "lessonkit.publish.site",
    "grade": "lessonkit.grading.grade",
}
WHICH = "a worksheet's number, or the path of a solutions notebook"
WHICH_OR_ALL = f"{WHICH}; default: all"
DEFAULT = "default: %(default)s"
RUN = """execute notebooks whose outputs are cleared or stale.
This runs students' code on your computer, with your access to files and network"""


def _start(command: ArgumentParser) -> None:
    add = command.add_argument
    add("folder", nargs="?", type=Path, default="my-worksheets", metavar="FOLDER", help=DEFAULT)
    add("--no-launch", dest="launch", action="store_false", help="only copy")


def _build(command: ArgumentParser) -> None:
    command.add_argument("wanted", nargs="*", metavar="N", help=WHICH_OR_ALL)
    add = command.add_mutually_exclusive_group().add_argument
    add("--check", action="store_true", help="change nothing; fail if anything is out of step")
    add("--run", action="store_true", help="first run the solutions and store their outputs")


def _adapt(command: ArgumentParser) -> None:
    add = command.add_argument
    add("wanted", metavar="N", help="a worksheet's number")
    add("folder", type=Path, metavar="FOLDER", help="where your copy goes")


def _present(command: ArgumentParser) -> None:
    add = command.add_argument
    add("wanted", metavar="N", help=WHICH)
    add("--out", type=Path, metavar="FILE", help="only write the slides, to this file")
    add("--no-answers", dest="answers", action="store_false", help="leave out the answers")


def _printing(command: ArgumentParser) -> None:
    add = command.add_argument
    add("wanted", nargs="*", metavar="N", help=WHICH_OR_ALL)
    add("--paper", type=str.lower, choices=["a4", "letter"], default="a4", help=DEFAULT)
    add("--out", type=Path, required=True, metavar="DIR")


def _handout(command: ArgumentParser) -> None:
    _printing(command)
    command.add_argument("--answers", action="store_true", help="make the worked key")


def _publish(command: ArgumentParser) -> None:
    _printing(command)
    command.add_argument("--url", default="", help="where the site will be; Colab needs this")


def _grade(command: ArgumentParser) -> None:
    add = command.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="notebooks, folders or zip files")
    add("--out", type=Path, required=True, metavar="DIR")
    add("--worksheet", metavar="N", help="the worksheet that was set; any other is flagged")
    add("--skip", nargs="+", action="extend", default=[], metavar="ID", help="questions left out")
    add("--gradebook", type=Path, metavar="FILE", help="Canvas's or Moodle's CSV, to fill in")
    add("--column", metavar="NAME", help="the gradebook's column for this worksheet")
    add(
        "--names", type=Path, metavar="FILE", help="who is who in the teams; default: DIR/names.csv"
    )
    add(
        "--key",
        dest="keys",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="the key of a worksheet of your own; may be repeated",
    )
    add("--run", action="store_true", help=RUN)
    add("--timeout", type=int, default=120, metavar="SECONDS", help=f"for each --run; {DEFAULT}")


def parser() -> ArgumentParser:
    top = ArgumentParser(prog="sirkit", description=course.current().title)
    top.add_argument("--version", action="version", version=f"sirkit {course.current().version}")
    add = top.add_subparsers(dest="command", required=True).add_parser
    _start(add("start", help="copy the worksheets to a folder and open them"))
    _build(add("build", help="derive the student edition from the solutions"))
    _adapt(add("adapt", help="make your own copy of a worksheet and its key"))
    _present(add("present", help="make a worksheet's slides, as one HTML file, and open them"))
    _handout(add("handout", help="make PDF worksheets for pencil and paper"))
    _publish(add("publish", help="make a static site for the class"))
    _grade(add("grade", help="mark saved notebooks"))
    return top


def main(arguments: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows console may lack a name's letters
        sys.stdout.reconfigure(errors="replace")
    options = vars(parser().parse_args(arguments))
    name = options.pop("command")
    try:
        module = import_module(MODULES[name])
        return getattr(module, name)(**options) or 0
    except SirkitError as error:
        print(f"sirkit {name}: {error}", file=sys.stderr)
    except OSError as error:
        advice = "Check the path, and close the file if another program has it open."
        print(f"sirkit {name}: {error}. {advice}", file=sys.stderr)
    return 1
