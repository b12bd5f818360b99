"""Right answers found without the keys: one module for each worksheet.

ANSWERS gives two or more spellings for each question. `team` gives the same for the questions of
a team's version, and asserts that the version is well posed.
"""
