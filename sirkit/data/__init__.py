"""Two real outbreaks, and the reader behind `sk.read_counts`."""

from sirkit.data.outbreaks import boarding_school, eyam

__all__ = ["boarding_school", "eyam"]
