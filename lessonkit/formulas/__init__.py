"""Reading and typesetting typed mathematics. Begin at `reading`, or `quantities` for numbers."""
