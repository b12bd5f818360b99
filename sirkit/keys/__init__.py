"""Lets a key import the course's keys, which are in notebooks/keys, as `sirkit.keys.NAME`."""

from sirkit.course import COURSE

__path__ = [str(COURSE.keys)]
