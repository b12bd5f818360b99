"""Plots, flow charts and explorers."""
