"""The `sirkit` command: lessonkit's commands, for the course that importing sirkit handed over."""

from lessonkit.commands import main

__all__ = ["main"]
