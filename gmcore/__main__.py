"""`python -m gmcore` is the `gmcore` command."""

from gmcore.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
