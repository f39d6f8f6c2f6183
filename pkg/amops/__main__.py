"""``python -m amops`` runs the ``amops`` command."""

import sys

from amops.cli import main

if __name__ == "__main__":
    sys.exit(main())
