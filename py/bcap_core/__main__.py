"""`python -m bcap_core` is the `bcap` command."""

import sys

from bcap_core.cli import main

if __name__ == "__main__":
    sys.exit(main())
