"""Tell a student the score that grading would give, and what is left to do."""

from lessonkit.checking import notes
from lessonkit.checking.flags import flags_on
from lessonkit.checking.key import Key
from lessonkit.checking.marks import mark_all
from lessonkit.checking.saved import Saved

GROUPS = {
    "To look at again": ("wrong", "unreadable"),
    "Built on an earlier slip, so check again once that is mended": ("follows",),
    "Still to answer": ("blank",),
}
ONLY_THIS_RUN = (
    "I cannot read the notebook's file, so this counts only the checks since the last restart."
    " Older verdicts on the page count too when it is marked. To see them here, run all the cells."
)


def show(work: Saved, key: Key, from_the_file: bool) -> None:
    """`from_the_file` says whether `work` has the checks from before a restart."""
    marks = mark_all(work, key)
    written = [mark for mark in marks.values() if mark.question.in_words]
    checked = [mark for mark in marks.values() if not mark.question.in_words]
    earned = sum(mark.points or 0 for mark in checked)
    possible = sum(mark.question.points for mark in checked)

    lines = [""]
    if written:
        more = sum(mark.question.points for mark in written)
        lines = [f"Your instructor marks the answers in words, for up to {more:g} more."]
    flags = [flag for flag in flags_on(work, key, marks) if flag.advice]
    explained = {id for flag in flags for id in flag.ids}
    for label, statuses in GROUPS.items():
        ids = [id for id, mark in marks.items() if mark.status in statuses and id not in explained]
        if ids:
            lines.append(f"{label}: {', '.join(ids)}.")
    for flag in flags:
        lines.append(f"{flag.advice}: {', '.join(flag.ids)}.")
    seen = {record.question for record in work.records}
    if not from_the_file and not seen.issuperset(marks):
        lines.append(ONLY_THIS_RUN)
    if not work.team:
        lines.append("Your names are missing from the cell with `team=`, near the top.")
    lines.append("Save the notebook before you hand it in: Ctrl+S, or ⌘S on a Mac.")
    notes.show("note", f"{earned:g} of {possible:g} points so far.", "\n".join(lines))
