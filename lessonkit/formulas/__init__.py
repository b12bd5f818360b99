"""Reading and typesetting typed mathematics."""
