"""The parts of the site that `sirkit publish` makes. docs/site.md describes it."""
