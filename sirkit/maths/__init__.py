"""The mathematics. Nothing here knows of plots, widgets or notebooks."""
