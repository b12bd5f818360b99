"""From a class's notebooks to its marks."""
