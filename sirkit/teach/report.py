"""One page on how the class did. Everything that came from a student is escaped."""

from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape

from sirkit.teach.results import Mark, Result
from sirkit.worksheet import Words
from sirkit.worksheet.notes import as_html

HEAD = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Class report</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width"><style>
body {font: 16px/1.45 system-ui, sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em}
table {border-collapse: collapse; width: 100%} td {overflow-wrap: anywhere}
td:first-child {min-width: 10em} td p {margin: 0 0 .3em} meter {width: 6em; display: block}
td, th {border-top: 1px solid #ccc; padding: .4em .6em; text-align: left; vertical-align: top}
blockquote {border-left: 4px solid #009e73; margin: 1em 0; padding-left: 1em}
</style><h1>Class report</h1>"""

Answers = list[tuple[Result, Mark]]


def report(results: list[Result]) -> str:
    graded = [result for result in results if result.score is not None]
    page = [HEAD, f"<p>{len(results)} files, of which {len(graded)} have a score.</p>"]
    if flagged := [r for r in results if r.flags]:
        rows = ([escape(r.student), escape("; ".join(r.flags)), escape(r.path)] for r in flagged)
        page += ["<h2>To look at</h2>", _table(["Student", "Why", "File"], rows)]
    for name, key in {name: key for r in graded for name, key in r.keys.items()}.items():
        page.append(f"<h2>{escape(key.title)}</h2>")
        page += _worksheet(
            [[(r, r.marks[name, id]) for r in graded if name in r.keys] for id in key.version()]
        )
    return "\n".join(page)


def _table(head: list[str], rows: Iterable[list[str]]) -> str:
    body = "\n".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
    return f"<table><tr><th>{'</th><th>'.join(head)}</th></tr>{body}</table>"


def _worksheet(questions: list[Answers]) -> Iterator[str]:
    def right(answers: Answers) -> int:
        return sum(mark.status == "right" for _, mark in answers)

    written = [answers for answers in questions if isinstance(answers[0][1].question.kind, Words)]
    rows = []
    for answers in sorted((a for a in questions if a not in written), key=right):
        count = Counter(mark.status for _, mark in answers)
        some, every = count["right"], len(answers)
        bar = f'{some} of {every}<meter value="{some}" max="{every}"></meter>'
        tallies = count["follows"], count["wrong"] + count["unreadable"], count["blank"]
        rows.append([_title(answers), bar, *map(str, tallies), _slips(answers)])
    yield "<h3>Questions, the most missed first</h3>"
    yield _table(["Question", "Right", "Follows", "Wrong", "Blank", "Commonest slips"], rows)
    for answers in written:
        question = answers[0][1].question
        yield f"<h3>In words: {_title(answers)}</h3>"
        yield f"<blockquote><b>Model answer.</b> {escape(question.kind.right)}</blockquote>"
        rows = [
            [
                escape(r.student),
                as_html(m.answer.strip()),
                "to mark" if m.points is None else f"{m.points:g}",
            ]
            for r, m in answers
            if m.status == "noted"
        ]
        yield (
            _table(["Student", "Answer", f"Of&nbsp;{question.points:g}"], rows)
            if rows
            else "<p>No answers.</p>"
        )


def _title(answers: Answers) -> str:
    question = answers[0][1].question
    return f"<b>{escape(question.id)}</b> {escape(question.about)}"


def _slips(answers: Answers) -> str:
    missed = [mark for _, mark in answers if mark.status in ("wrong", "unreadable")]
    example = {mark.message: mark.answer for mark in missed}
    return "".join(
        f"<p><b>{count}×</b> {as_html(said)} (as in <code>{escape(example[said][:60])}</code>)</p>"
        for said, count in Counter(mark.message for mark in missed).most_common(3)
    )
