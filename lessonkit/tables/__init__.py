"""Reading a file of dated counts. Begin at `read_counts` in counts.py."""
