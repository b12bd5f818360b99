"""One file for each kind of answer. Begin at `kind`."""
