"""`python -m busplanner_ui` is the `busplanner` command."""

import sys

from busplanner_ui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
