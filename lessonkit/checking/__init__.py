"""The sheet, keys, kinds of answer, the saved record and marks. Begin at `sheet`."""
