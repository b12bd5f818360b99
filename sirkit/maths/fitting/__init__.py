"""Fitting a model to counts. Begin at `problem`, then read `fit`."""
