"""One key for each worksheet: its questions, points, hints and usual slips."""
