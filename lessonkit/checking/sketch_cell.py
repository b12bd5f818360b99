"""A cell with a sketch: find what was drawn before, show the pad, and save each stroke."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import replace
from html import escape

from lessonkit import kernel
from lessonkit.checking import notes, sketch_picture, unsaved
from lessonkit.checking.key import Question
from lessonkit.checking.kinds.sketch import Curves, Shape, Sketch
from lessonkit.checking.marks import as_prediction
from lessonkit.checking.record import Record

NO_REMARK = "I have no remark on its shape, so compare the heights and the timing yourself."
CANNOT_KEEP = (
    "Here, running this cell after a restart would wipe your sketch. To keep it for good, open"
    " the line below when you have finished, and paste its code in place of the cell's."
)
# JupyterLab shows the pad while it works, and otherwise the still, in place of a widget's error.
_ONE_OR_THE_OTHER = (
    "<style>.jp-OutputArea:has(.sirkit-pad) .sirkit-saved-sketch,"
    " .jp-OutputArea-child:has(+ * .sirkit-saved-sketch):not(:has(.sirkit-pad))"
    " {display: none}</style>"
)


class SketchCell:
    """One run of `ws.sketch`. `blank` is its record with no answer; `on_record` gets the rest."""

    def __init__(
        self, question: Question, sketch: Sketch, blank: Record, on_record: Callable[[Record], None]
    ) -> None:
        self.question = question
        self.sketch = sketch
        self.record = blank
        self.on_record = on_record
        # A stroke arrives after the cell has finished, when the kernel no longer knows these.
        self.notebook = kernel.notebook_path()
        self.cell_id = kernel.cell_id()
        self.display_id = uuid.uuid4().hex

    def show(self, in_the_code: Mapping[str, Shape] | None, latest: Record | None) -> None:
        """Start from the `latest` sketch, unless the cell's code has been given another since."""
        if self.notebook and not latest:
            latest = unsaved.last_sketch(self.notebook, self.record.worksheet, self.question.id)
        given = self.sketch.given(in_the_code or ...)
        is_in_the_code = bool(in_the_code)
        if latest and (not in_the_code or latest.cell == self.record.cell):
            is_in_the_code = is_in_the_code and latest.answer == given
            given = latest.answer
        if kernel.in_notebook():
            from lessonkit.checking import sketch_pad  # loads ipywidgets, which grading never needs

            sketch_pad.show(self.sketch, self.sketch.mark(given).value, self._after_a_stroke)
        self._save(given, at_risk=not self.notebook and not is_in_the_code, update=False)
        unsaved.keep(self.record)

    def _after_a_stroke(self, drawn: object) -> None:
        self._save(self.sketch.given(drawn), at_risk=not self.notebook, update=True)
        if self.notebook:
            unsaved.keep_sketch(self.record, self.cell_id, self.notebook)

    def _save(self, given: object, at_risk: bool, update: bool) -> None:
        """Show the note that holds the record, and so goes into the notebook's file."""
        verdict = as_prediction(self.sketch.mark(given))
        self.record = replace(self.record, answer=given, status=verdict.status)
        self.on_record(self.record)
        message = (
            verdict.message or "Any honest sketch earns full marks. You can still draw over it."
        )
        html = _still(self.sketch, verdict.value)
        if at_risk and verdict.value:
            message += f"\n{CANNOT_KEEP}"
            html += _as_code(self.question.id, given)
        notes.show(
            verdict.status,
            notes.heading(self.question.id, verdict.status),
            message,
            record=self.record,
            hints=self.question.hints if verdict.status == "blank" else (),
            html=html,
            display_id=self.display_id,
            update=update,
        )


def reveal_sketch(question: Question, sketch: Sketch, curves: Curves) -> None:
    """Lay the true curves over a student's, with the key's remarks on their shape."""
    remarks = [f"• {remark}" for remark in sketch.remarks_on(curves)]
    lines = ["Yours is the broad, pale ink.", *(remarks or [NO_REMARK]), question.remark]
    picture = sketch_picture.image(sketch, [curves], with_truth=True)
    head = f"{question.id}: Your sketch, under the true curves."
    notes.show("revealed", head, "\n".join(lines), html=f"<p>{picture}</p>")


def _still(sketch: Sketch, curves: Curves | None) -> str:
    """HTML that shows the sketch wherever the pad does not work."""
    picture = sketch_picture.image(sketch, [curves] if curves else [])
    how = "This is the sketch as it is saved. To draw on it, choose Run, then Run All Cells."
    return f'{_ONE_OR_THE_OTHER}<p class="sirkit-saved-sketch">{picture}<br><i>{how}</i></p>'


def _as_code(id: str, given: object) -> str:
    """HTML with the line of Python that gives the same sketch, folded away."""
    code = f'ws.sketch("{id}", {given})'
    return f"<details><summary>Your sketch as code</summary><pre>{escape(code)}</pre></details>"
