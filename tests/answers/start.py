from math import log

THRESHOLD = 0.25 / 0.0025
PEAK = 400 - THRESHOLD - THRESHOLD * log(397 / THRESHOLD)

ANSWERS = {
    "1": [385, "385 people", "400 - 15"],
    "2": [192, "3 × 2^6"],
    "3": ["alpha*(N - I)", "αN − αI", "(N-I) alpha"],
    "4": [PEAK, 162, "162.1"],
    "5": ["It is higher and earlier.", "The peak grows, and moves to the left."],
}
