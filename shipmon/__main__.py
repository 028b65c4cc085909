"""`python -m shipmon` is the `shipmon` command."""

import sys

from shipmon.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
