"""A solutions notebook as a deck of slides in one HTML file. docs/slides.md has the markup."""
