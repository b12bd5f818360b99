"""The commands: start, build, present, handout and grade."""
