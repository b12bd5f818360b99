"""Judge the saved checks again, and write the class's marks."""

import csv
import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

from tqdm import tqdm

from sirkit.maths.errors import SirkitError
from sirkit.teach import course, saved, words
from sirkit.teach.report import report
from sirkit.teach.results import Mark, Result
from sirkit.teach.submissions import RECEIPT, Submission, submissions
from sirkit.worksheet import Key, Verdict
from sirkit.worksheet.answers import MAX_TEXT
from sirkit.worksheet.key import find_key, key_names, load_key
from sirkit.worksheet.sheet import EARNS


def grade(
    paths: list[Path], out: Path, keys: Sequence[Path] = (), run: bool = False, timeout: int = 120
) -> None:
    if run:
        course.need("nbclient")
    own = {key.name: key for key in map(load_key, keys)}

    def again(work: saved.Saved) -> saved.Saved:
        return (
            saved.rerun(work, list(keys), timeout)
            if run and (work.unchecked or work.stale)
            else work
        )

    results: list[Result] = []
    receipts: list[Result] = []
    total = sum(1 for _ in submissions(paths, out))
    for item in tqdm(submissions(paths, out), "Grading", total, unit=" files", file=sys.stdout):
        result = _result(item, own, again)
        (receipts if RECEIPT.fullmatch(PurePosixPath(item.path).name) else results).append(result)
    results += _without_a_file(receipts, results)
    if not results:
        raise SirkitError("There are no files there. Give notebooks, folders or zip files.")
    handed_in = Counter((r.student, r.id, *r.keys) for r in results)
    for result in results:
        if result.keys and handed_in[(result.student, result.id, *result.keys)] > 1:
            result.flags.append("the same name handed in this worksheet more than once")
    out.mkdir(parents=True, exist_ok=True)
    words.merge(results, out / "words.xlsx")
    _write_csv(results, out / "grades.csv")
    (out / "report.html").write_text(report(results), encoding="utf-8", errors="replace")
    flagged, to_mark = sum(bool(r.flags) for r in results), sum(r.to_mark for r in results)
    print(
        f"Graded {len(results)} files; {flagged} flagged. See grades.csv and report.html in {out}."
    )
    if to_mark:
        print(f"Answers in words to mark: {to_mark}. Type points in words.xlsx, and grade again.")


def _result(item: Submission, own: Mapping[str, Key], again: Callable) -> Result:
    sender = item.sender()
    result = Result(
        item.path, sender.get("name", PurePosixPath(item.path).name), sender.get("id", "")
    )
    result.flags += ["late"] * ("late" in sender)
    try:
        content = item.read()
        if user := re.match(r"\W*Name: .*\((\S+)\)", content[:300].decode("utf-8", "replace")):
            result.student = user[1]  # a Blackboard receipt
        work = again(saved.read(saved.parse(content)))
    except ValueError as error:
        result.flags.append(f"not graded: {error}")
        return result
    result.team = work.team
    result.student = sender.get("name") or ", ".join(work.team) or result.student
    for name, variant in work.variants.items():
        if name not in own and name not in key_names():
            result.flags.append(f"no key for the worksheet {name[:40]!r}: give it with --key")
            continue
        result.keys[name] = key = own.get(name) or find_key(name)
        for id, question in key.version(variant).items():
            if record := work.latest.get((name, id)):
                verdict = _verdict(
                    key, id, record.variant, json.dumps([record.answer, record.earlier])
                )
                points = (
                    None
                    if verdict.status == "noted"
                    else question.points * (verdict.status in EARNS)
                )
                answer = (
                    record.answer
                    if isinstance(record.answer, str)
                    else json.dumps(record.answer, ensure_ascii=False)
                )
                result.marks[name, id] = Mark(
                    question, verdict.status, points, verdict.message, answer[:MAX_TEXT]
                )
            else:
                unknown = id in work.unchecked or id in work.stale or bool(work.problems)
                result.marks[name, id] = Mark(question, "blank", None if unknown else 0)
    unknown_ids = [
        id for name, id in work.latest if name in result.keys and (name, id) not in result.marks
    ]
    for what, ids in {
        "answered, but its check is cleared, failed or never ran (see --run)": work.unchecked,
        "edited after its last check (see --run)": work.stale,
        "not in the key": unknown_ids,
    }.items():
        result.flags += [f"{what}: {', '.join(dict.fromkeys(ids))}"] * bool(ids)
    result.flags += dict.fromkeys(work.problems)
    if not work.variants:
        result.flags.append("not graded: no sirkit checks are saved in this notebook")
    elif not work.latest and not (work.unchecked or work.stale or work.problems):
        result.flags.append("nothing is answered: was it saved?")
    return result


@lru_cache(maxsize=4096)  # a class gives the same few answers over and over
def _verdict(key: Key, id: str, variant: int, answers: str) -> Verdict:
    answer, earlier = json.loads(answers)
    return key.mark(id, answer, variant, earlier)


def _without_a_file(receipts: list[Result], results: list[Result]) -> list[Result]:
    """Blackboard's receipts are not submissions, but they spell out the user name."""
    lone = []
    for receipt in receipts:
        files = [r for r in results if r.path.startswith(receipt.path.removesuffix(".txt") + "_")]
        for result in files:
            result.student = receipt.student
        if not files:
            receipt.flags = ["not graded: a receipt came with no file"]
            lone.append(receipt)
    return lone


def _write_csv(results: list[Result], path: Path) -> None:
    def cell(value: Any) -> str:
        if not isinstance(value, str):
            return "" if value is None else f"{value:g}"
        return (
            "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
        )  # not a formula

    questions = list(dict.fromkeys(question for result in results for question in result.marks))
    head = [
        "student",
        "site_id",
        "team",
        "worksheet",
        "score",
        "out_of",
        "words_to_mark",
        "flags",
        "file",
    ]
    # Excel needs the byte-order mark to know that the file is UTF-8.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([*head, *(" ".join(question) for question in questions)])
        for r in results:
            out_of = sum(mark.question.points for mark in r.marks.values()) or None
            row = [
                r.student,
                r.id,
                ", ".join(r.team),
                ", ".join(r.keys),
                r.score,
                out_of,
                r.to_mark,
            ]
            points = [r.marks[q].points if q in r.marks else None for q in questions]
            writer.writerow(map(cell, [*row, "; ".join(r.flags), r.path, *points]))
