"""Reading a file of dated counts. Begin at `counts`."""
