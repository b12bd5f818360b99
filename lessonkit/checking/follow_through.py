"""Charge a slip once: an answer that carries it on correctly earns its points."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from lessonkit.checking import attempts
from lessonkit.checking.kinds.kind import SECONDS
from lessonkit.checking.question import Question
from lessonkit.checking.verdict import Verdict
from lessonkit.limit import ProcessorLimit, TooSlow


def second_look(
    question: Question,
    verdict: Verdict,
    questions: Mapping[str, Question],
    before: Mapping[str, Verdict],
) -> Verdict:
    """The `verdict` on a wrong answer, in the light of those `before` it that it builds on."""
    if any(before[use].status == "unjudged" for use in question.uses):
        return _cannot_follow(verdict)
    try:
        with ProcessorLimit(SECONDS):
            for used in _ways_to_build_on(question.uses, before):
                with suppress(Exception):  # not every answer can be built on
                    if revised := _follow_through(question, verdict, questions, used):
                        return revised
    except TooSlow:
        return _cannot_follow(verdict)
    return verdict


def _ways_to_build_on(
    uses: Sequence[str], before: Mapping[str, Verdict]
) -> Iterator[dict[str, Verdict]]:
    """All the student's earlier answers; then the same, with more and more of the slips mended."""
    slips = [use for use in uses if before[use].status != "right"]
    for count in range(max(len(slips), 1)):
        for mended in combinations(slips, count):
            yield {**before, **dict.fromkeys(mended, Verdict("right"))}


def _follow_through(
    question: Question,
    verdict: Verdict,
    questions: Mapping[str, Question],
    before: Mapping[str, Verdict],
) -> Verdict | None:
    """A new verdict, if the answer is what these earlier ones lead to."""
    assert question.redo
    kinds = [questions[use].kind for use in question.uses]
    rights = [kind.targets[0] for kind in kinds]
    values = []
    for use, right in zip(question.uses, rights, strict=True):
        value = before[use].value
        values.append(right if value is None else value)
    carried_on = question.kind.value_of(question.redo(*values))
    if not question.kind.same(verdict.value, carried_on):
        return None

    statuses = {before[use].status for use in question.uses}
    if not statuses & {"wrong", "follows"}:
        message = f"You seem to have carried a rounded value on from question {question.uses[0]}."
        return replace(verdict, message=f"{message} Keep every digit until the end.")
    slips = [use for use in before if before[use].status == "wrong"]
    if any(before[use].built_on_a_guess for use in question.uses):
        is_attempt = False  # junk stays junk, however far it is carried
    else:
        is_attempt = "wrong" not in statuses or attempts.is_attempt(kinds, values)
    if is_attempt and attempts.shows_work(verdict.value, values, question.kind.targets[0], rights):
        message = f"The first slip is in question {slips[0]}. Mend that, then redo this one."
        return replace(verdict, status="follows", message=message)
    why = "This builds on work that is too far off to follow through."
    return replace(verdict, message=f"Mend question {slips[0]} first. {why}", built_on_a_guess=True)


def _cannot_follow(verdict: Verdict) -> Verdict:
    message = "I could not tell whether this follows from your earlier answer. Mend that first."
    return replace(verdict, status="unjudged", message=message)
