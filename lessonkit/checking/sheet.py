"""The worksheet that a student talks to."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from lessonkit import kernel
from lessonkit.checking import notes, progress, python_errors, saved, unsaved
from lessonkit.checking.answers import has_blank, plain
from lessonkit.checking.key import Question, find_key, load_key, variant_of
from lessonkit.checking.kinds.choice import Choice
from lessonkit.checking.kinds.sketch import Shape, Sketch
from lessonkit.checking.kinds.symbolic import Symbolic
from lessonkit.checking.marks import as_prediction
from lessonkit.checking.record import UNNUMBERED, Record, fingerprint
from lessonkit.checking.sketch_cell import SketchCell, reveal_sketch
from lessonkit.checking.verdict import EARNS, Status, Verdict
from lessonkit.errors import SirkitError, listed

_WITH_HINTS = ("wrong", "unreadable", "blank")
_open: dict[str, "Worksheet"] = {}  # the latest of each name in this notebook


class _Shown(Verdict):
    def _ipython_display_(self) -> None:
        """`check` has shown this already."""


class _Numbers(dict):
    """A dict that is shown as lines of Python, ready to copy."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text("\n".join(f"{name} = {value!r}" for name, value in self.items()))


class Worksheet:
    """Checks answers, gives hints and keeps the score.

    `name` says which worksheet this is, and `team` lists its students' full names.
    `key` is the file of an instructor's own key. `edition` says how its questions are numbered.

    >>> ws = Worksheet("euler", team=["Kermack", "McKendrick"])
    One step at a time. Team: Kermack, McKendrick.
    """

    def __init__(
        self,
        name: str,
        team: Sequence[str] = (),
        key: str | Path | None = None,
        edition: int = UNNUMBERED,
    ) -> None:
        self._key = (load_key(key) if key else find_key(name)).in_edition(edition)
        if self._key.name != name:
            raise SirkitError(f"That key is for {self._key.name!r}. Use that name, not {name!r}.")
        self.team = _names_in(team)
        self._variant = variant_of(self.team)
        self._questions = self._key.version(self._variant)
        self._checks: dict[str, Record] = {}  # the latest of each question
        self._hints: Counter[str] = Counter()
        before = None
        if kernel.cell_code():  # running the set-up cell again must not forget the work so far
            before = _open.get(name)
            _open[name] = self
        if before and before._key.edition == self._key.edition:
            self._checks = before._checks  # shared, since its sketch pads may still be drawn on
        python_errors.watch()
        self._greet(before)

    @property
    def numbers(self) -> dict[str, Any]:
        """Your team's own numbers, for the last problem.

        >>> ws = Worksheet("euler", team=["Kermack", "McKendrick"])
        One step at a time...
        >>> "beta" in ws.numbers
        True
        """
        return _Numbers(self._key.numbers(self._variant))

    def check(self, id: str, answer: object = ...) -> Verdict:
        """Show the verdict on the `answer` to question `id`, and save it in the cell's output.

        >>> ws = Worksheet("euler")
        One step at a time...
        >>> ws.check("1a", ...).status
        ○ 1a: not answered yet. Replace the `...` with your answer.
        'blank'
        """
        question = self._question(id)
        given = question.kind.given(answer)
        verdict = self._judge(question, given)
        if verdict.status == "wrong" and isinstance(question.kind, Symbolic):
            advice = python_errors.lost_letter(question.kind.allowed, answer)
            verdict = replace(verdict, message=advice or verdict.message)
        return self._show(question, given, verdict)

    def predict(self, id: str, choice: object = ...) -> Verdict:
        """Save a `choice` for question `id`. Any option earns the points; see also `reveal`.

        >>> ws = Worksheet("euler")
        One step at a time...
        >>> ws.predict("3a", "B").status
        ✎ 3a: Prediction saved. ...
        'predicted'
        """
        question = self._prediction(id)
        given = question.kind.given(choice)
        verdict = as_prediction(self._judge(question, given))
        if verdict.status == "predicted":
            verdict = replace(verdict, message="An honest guess earns full marks. Now find out.")
        return self._show(question, given, verdict)

    def sketch(self, id: str, curves: Mapping[str, Shape] | None = None) -> None:
        """Show a pad on which to draw question `id`. What is drawn is saved under the cell.

        `curves` is a sketch to start from: for each name, its heights at evenly spaced places.

        >>> Worksheet("model", edition=3).sketch("1")
        Deriving the model...
        ○ 1: not answered yet. Draw S, I and R across the axes, from left to right.
        """
        question = self._question(id)
        if not isinstance(question.kind, Sketch):
            raise SirkitError(
                f"Question {question.id} is not a sketch. Use ws.check or ws.predict."
            )
        cell = SketchCell(question, question.kind, self._record(question), self._keep)
        cell.show(curves, self._checks.get(question.id))

    def _keep(self, record: Record) -> None:
        self._checks[str(record.question)] = record

    def reveal(self, id: str) -> None:
        """After the experiment, say how the prediction or sketch for question `id` did.

        >>> ws = Worksheet("euler")
        One step at a time...
        >>> ws.reveal("3a")
        Waiting. Make your prediction in question 3a first, then run this again.
        """
        question = self._prediction(id)
        if self._status(question.id) not in (*EARNS, "wrong"):
            wait = f"Make your prediction in question {question.id} first, then run this again."
            notes.show("note", "Waiting.", wait)
            return
        verdict = self._judge(question, self._checks[question.id].answer)
        if isinstance(question.kind, Sketch):
            reveal_sketch(question, question.kind, verdict.value)
            return
        if verdict.status == "right":
            style, head = "right", f"✓ {question.id}: It went as you predicted."
        elif verdict.status == "unjudged":
            style, head = "unjudged", notes.heading(question.id, "unjudged")
        else:
            style, head = "revealed", f"{question.id}: It did not go as you predicted."
        message = verdict.message
        tex = verdict.tex
        if isinstance(question.kind, Choice) and verdict.value:
            message = f"You chose {listed(sorted(verdict.value))}. {message}".strip()
            tex = ""
        if style == "revealed" and self._status(question.id) == "predicted":
            message += "\nYour prediction keeps its marks."
        notes.show(style, head, message, tex)

    def hint(self, id: str) -> None:
        """Show one more hint for question `id` each time.

        >>> Worksheet("euler").hint("1a")
        One step at a time...
        Hint 1 of ...
        """
        question = self._question(id)
        hints = question.hints or ["This question has no hints."]
        seen = min(self._hints[question.id] + 1, len(hints))
        self._hints[question.id] = seen
        for number, hint in enumerate(hints[:seen], start=1):
            if number == seen and seen < len(hints):
                hint += "\nRun this again for the next hint."
            notes.show("hint", f"Hint {number} of {len(hints)}.", hint)

    def ready(self, *ids: str, right: bool = True) -> bool:
        """Whether these questions are answered rightly (or, with right=False, answered at all).

        Any prediction will do. If not, it says which answer the cell is waiting for.

        >>> Worksheet("euler").ready("1a")
        One step at a time...
        Waiting. This cell needs a right answer to question 1a. Check that, then run this again.
        False
        """
        enough = [*EARNS, "noted"]
        if not right:
            enough += ["wrong", "unjudged"]
        questions = [self._question(id) for id in ids]
        waiting = [question for question in questions if self._status(question.id) not in enough]
        if not waiting:
            return True
        answer = "a right answer to" if right else "your answer to"
        wanted: dict[str, list[str]] = {}
        for question in waiting:
            any_will_do = question.prediction and self._status(question.id) != "wrong"
            what = "your prediction in" if any_will_do else answer
            wanted.setdefault(what, []).append(question.id)
        parts = []
        for what, those in wanted.items():
            noun = "question" if len(those) == 1 else "questions"
            parts.append(f"{what} {noun} {listed(those)}")
        needs = f"This cell needs {', and '.join(parts)}."
        notes.show("note", "Waiting.", f"{needs} Check that, then run this again.")
        return False

    def progress(self) -> None:
        """Show the points that grading would give so far, and what is left to do.

        >>> Worksheet("euler").progress()
        One step at a time...
        0 of ... points so far. ...
        """
        from_the_file = unsaved.read()
        if from_the_file and self._key.name in from_the_file.variants:
            progress.show(from_the_file, self._key, from_the_file=True)
        else:
            progress.show(self._this_run(), self._key, from_the_file=False)

    def _this_run(self) -> saved.Saved:
        """The checks since the kernel started, as if they had been read from a notebook."""
        work = saved.Saved(with_a_check=set(self._questions))
        for record in (*self._checks.values(), self._record()):
            saved.add(record, work)
        return work

    def _greet(self, before: "Worksheet | None") -> None:
        if self.team:
            lines = [f"Team: {', '.join(self.team)}."]
        else:
            lines = ["Type your names between the quotes after `team=`, and run this cell again."]
        if python_errors.lacks_a_comma(kernel.cell_code()):
            lines.append("Two names have run together. Put a comma between them.")
        lines += self._what_new_names_change(before)
        record = self._record()
        notes.show("note", f"{self._key.title}.", "\n".join(lines), record=record)
        unsaved.keep(record)

    def _what_new_names_change(self, before: "Worksheet | None") -> list[str]:
        work = unsaved.read() or self._this_run()
        records = [record for (name, _), record in work.latest.items() if name == self._key.name]
        redo = []
        for id in self._questions:
            variants = [record.variant for record in records if record.question == id]
            if variants and self._key.differs(id, variants[0], self._variant):
                redo.append(id)
        changed = "Your team's numbers come from its names, so they have changed."
        if redo:
            return [f"{changed} Run the cell with `ws.numbers` again, and redo {listed(redo)}."]
        if before and before.team and before.numbers != self.numbers:
            return [f"{changed} You had not answered with them yet, so there is nothing to redo."]
        return []

    def _question(self, id: str) -> Question:
        name = str(id).strip()
        if name not in self._questions:
            raise SirkitError(
                f"There is no question {id!r:.40} here. Put one of these first, in quotes:"
                f" {', '.join(self._questions)}. If the page does ask it, the cell with your names"
                " may have lost its `edition=`. An author who has just added it must put it in the"
                " key, and in the map of the key's `editions` if it has any."
            )
        return self._questions[name]

    def _prediction(self, id: str) -> Question:
        question = self._question(id)
        if not question.prediction and not isinstance(question.kind, Sketch):
            raise SirkitError(
                f'Question {question.id} is not a prediction. Use ws.check("{question.id}", ...).'
            )
        return question

    def _status(self, id: str) -> Status:
        """What the latest check said. One that was made with other numbers no longer holds."""
        record = self._checks.get(id)
        if record is None or self._key.differs(id, record.variant, self._variant):
            return "blank"
        return record.status or "blank"

    def _earlier(self, question: Question) -> dict[str, Any]:
        """The answers that this question builds on."""
        needs = self._key.needs(question.id, self._variant)
        return {id: self._checks[id].answer for id in needs if self._status(id) != "blank"}

    def _judge(self, question: Question, given: Any) -> Verdict:
        return self._key.mark(question.id, given, self._variant, self._earlier(question))

    def _show(self, question: Question, given: Any, verdict: Verdict) -> Verdict:
        """Show a verdict, and keep its record."""
        earlier = self._earlier(question)
        record = replace(
            self._record(question), answer=given, earlier=earlier, status=verdict.status
        )
        self._keep(record)
        unsaved.keep(record)

        message = verdict.message
        if isinstance(given, dict) and "error" in given:  # raised in the student's function
            advice = python_errors.advice_for(str(given["error"]))
            if advice:
                message += f"\nWhat to try. {advice}"
        head = notes.heading(question.id, verdict.status)
        hints = question.hints if verdict.status in _WITH_HINTS else ()
        notes.show(verdict.status, head, message, verdict.tex, record, hints)
        return _Shown(**vars(verdict))

    def _record(self, question: Question | None = None) -> Record:
        """The record of a question before it has an answer, or else that of the set-up."""
        code = kernel.cell_code()
        answers = " ".join(asked.fingerprint for asked in self._questions.values())
        return Record(
            worksheet=self._key.name,
            question=question.id if question else None,
            team=self.team,
            variant=self._variant,
            cell=fingerprint(code) if code else "",
            key=self._key.file,
            fingerprint=question.fingerprint if question else fingerprint(answers),
            edition=self._key.edition,
            questions=" ".join(self._questions),
        )


def _names_in(team: Any) -> list[str]:
    """The names that are filled in, from a list or from text with commas."""
    if team is ...:
        return []
    if isinstance(team, str):
        team = team.split(",")
    mistake = 'Put each name in quotes: team=["First name", "Second name"].'
    if not isinstance(team, list | tuple | set):
        raise SirkitError(mistake)
    names = [plain(name) for name in team]
    if not all(isinstance(name, str) for name in names):
        raise SirkitError(mistake)
    return [" ".join(name.split()) for name in names if not has_blank(name)]
