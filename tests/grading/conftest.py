import csv
import io

import pytest
from grading.classroom import content, saved_notebook

from sirkit.cli import main


@pytest.fixture
def notebook():
    return saved_notebook()


@pytest.fixture
def grade(tmp_path, capsys):
    """Add files to a folder, grade it into a folder inside it, and return grades.csv's rows."""

    def command(files, options):
        for name, file in files.items():
            path = tmp_path / "in" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content(file))
        return main(["grade", str(tmp_path / "in"), "--out", str(grade.out), *map(str, options)])

    def grade(files, *options):
        assert command(files, options) == 0
        with (grade.out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def refused(files, *options):
        assert command(files, options) == 1
        return capsys.readouterr().err

    grade.out = tmp_path / "in/out"
    grade.refused = refused
    return grade


@pytest.fixture
def fill(grade, tmp_path):
    """Grade without the words, which leaves 10 of 19 points. Returns the cells that changed."""

    def fill(text, files, *options, skip=("--skip", "7"), delimiter=","):
        (tmp_path / "book.csv").write_bytes(text.encode("utf-8"))
        grade(files, "--gradebook", tmp_path / "book.csv", *options, *skip)
        fill.text = (grade.out / "gradebook.csv").read_bytes().decode("utf-8")
        fill.report = (grade.out / "report.html").read_text(encoding="utf-8")
        before, after = (csv.reader(io.StringIO(t), delimiter=delimiter) for t in (text, fill.text))
        changed = {}
        for old, new in zip(before, after, strict=True):
            cells = [cell for was, cell in zip(old, new, strict=True) if cell != was]
            if cells:
                [changed[old[0].partition(",")[0]]] = cells
        return changed

    return fill
