"""From a class's notebooks to its marks. Begin at `grade` in grade.py."""
