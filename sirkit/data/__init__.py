"""Two real outbreaks, and the reader behind `sk.read_counts`.

>>> len(boarding_school()), len(eyam())
(14, 8)
"""

from sirkit.data.outbreaks import boarding_school, eyam

__all__ = ["boarding_school", "eyam"]
