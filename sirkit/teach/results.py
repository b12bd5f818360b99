"""What grading finds out about one submission."""

from dataclasses import dataclass, field

from sirkit.worksheet import Key, Question


@dataclass
class Mark:
    question: Question
    status: str
    points: float | None  # None when a person must decide
    message: str = ""
    answer: str = ""


@dataclass
class Result:
    path: str
    student: str
    id: str
    team: list[str] = field(default_factory=list)
    keys: dict[str, Key] = field(default_factory=dict)
    marks: dict[tuple[str, str], Mark] = field(default_factory=dict)  # by worksheet and question
    flags: list[str] = field(default_factory=list)

    @property
    def score(self) -> float | None:
        """None, never a silent zero, if there may be answers but none could be judged."""
        marks = self.marks.values()
        if all(m.status == "blank" for m in marks) and (
            not marks or None in (m.points for m in marks)
        ):
            return None
        return sum(mark.points or 0 for mark in marks)

    @property
    def to_mark(self) -> int:
        return sum(m.status == "noted" and m.points is None for m in self.marks.values())
