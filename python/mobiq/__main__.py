"""The mobiq command."""

import os
import signal
import sys

from . import _native


def main() -> None:
    # The program chooses its own handlers, and expects to start without Python's.
    for number in (signal.SIGINT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    _native.run_program([os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    main()
