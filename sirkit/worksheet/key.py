"""Released notebooks import `find_key` from here."""

from lessonkit.checking.key import find_key

__all__ = ["find_key"]
