"""`python -m sirkit` is the same as `sirkit`."""

from sirkit.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
