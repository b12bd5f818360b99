"""`sirkit grade` on 200 and 2000 notebooks, feedback included, beside executing them one by one.

Give a number to use another size of class, as in `python benchmarks/grading.py 20`.
"""

import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Any

import sirkit  # noqa: F401  (hands the course to lessonkit)
from lessonkit.checking.key import find_key, variant_of
from lessonkit.checking.record import MIME
from lessonkit.publish import notebook_files

SOURCE = notebook_files.solutions(["2"])[0]
KEY = find_key("euler").in_edition(3)
SAMPLE = 5  # how many times the notebook is executed


def notebook_of(name: str, chance: random.Random) -> dict[str, Any]:
    """With its own name, version, times and words. Three in ten of its numbers are its own."""
    notebook = json.loads(SOURCE.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"]).replace("# solution", "")
        if "Worksheet(" in cell["source"]:
            cell["source"] = f'ws = sk.Worksheet("euler", team=["{name}"], edition=3)'
        for output in cell.get("outputs", ()):
            record = output.get("data", {}).get(MIME)
            if not record:
                continue
            record["team"] = [name]
            record["variant"] = variant_of([name])
            record["status"] = ""  # the verdict, and the code, were for another answer
            record["cell"] = ""
            output["data"]["text/plain"] = ""
            output["metadata"] = {MIME: {"time": 1e9 * chance.uniform(1, 2)}}
            if record["question"] and KEY.version()[record["question"]].in_words:
                record["answer"] += f" So says {name}."
            elif chance.random() < 0.3:
                record["answer"] = scaled(record["answer"], chance.uniform(0.5, 2))
    return notebook


def scaled(answer: Any, factor: float) -> Any:
    if isinstance(answer, list):
        return [scaled(part, factor) for part in answer]
    return answer * factor if isinstance(answer, float) else answer


def write_class(size: int, folder: Path) -> None:
    """A zip and a gradebook, as Canvas makes them."""
    chance = random.Random(1)
    rows = ["Student,ID,Section,Worksheet 2 (42)", "    Points Possible,,,100.00"]
    with zipfile.ZipFile(folder / "class.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for id in range(1000, 1000 + size):
            notebook = notebook_of(f"Student {id}", chance)
            archive.writestr(f"student{id}_{id}_{id}_02_euler.ipynb", json.dumps(notebook))
            rows.append(f"Student {id},{id},A,")
    (folder / "canvas.csv").write_text("\n".join(rows), encoding="utf-8")


def seconds_to_grade(size: int, folder: Path) -> float:
    write_class(size, folder)
    out = folder / str(size)
    command = [sys.executable, "-m", "sirkit", "grade", str(folder / "class.zip")]
    command += ["--out", str(out), "--gradebook", str(folder / "canvas.csv")]
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    assert status == 0
    assert len(list((out / "feedback").iterdir())) == size
    with (out / "grades.csv").open(encoding="utf-8-sig") as grades:
        assert all(float(row["score"]) > 0 for row in csv.DictReader(grades))
    megabytes = usage.ru_maxrss / 1024  # on Linux
    print(f"{size} submissions: {seconds:.1f} s", end=" ")
    print(f"(processor {usage.ru_utime + usage.ru_stime:.1f} s), peak memory {megabytes:.0f} MB")
    return seconds


def seconds_to_execute(folder: Path) -> float:
    began = time.perf_counter()
    for _ in range(SAMPLE):
        notebook_files.execute(notebook_files.read(SOURCE), folder)
    return (time.perf_counter() - began) / SAMPLE


def main(size: int = 200) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        few = seconds_to_grade(size, Path(scratch))
        each = seconds_to_execute(Path(scratch))
        many = seconds_to_grade(10 * size, Path(scratch))
    print(f"executing: {each:.1f} s each (mean of {SAMPLE})")
    print(f"grading {size} is {size * each / few:.0f} times faster than executing them")
    print(f"{10 * size} take {many / few:.1f} times as long as {size}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
