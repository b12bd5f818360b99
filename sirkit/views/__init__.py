"""Plots, flow charts and explorers.

A picture is made in two steps. First a run becomes `Mark`s (lines and dots) on a `Panel` (a pair
of axes). Then the panel is drawn: by matplotlib for `sk.plot`, or as SVG for an explorer.

    what users call    plots.py, explorer.py, stepper.py, chart.py (the flow chart, with chart_*.py)
    making marks       scene.py (against time), phase.py, random_runs.py; looks.py has the colours
    drawing marks      drawing.py (matplotlib), svg.py
    words              caption.py, arithmetic.py, description.py (for those who cannot see a plot)
    showing            alt.py (a figure), live.py (with a kernel), player.py and .js (without one)

docs/development.md says how to add an option.
"""
