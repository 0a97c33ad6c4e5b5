"""Runs MicroPython so that it ends with its parent, even if that is killed: `python -m ... FD ARGUMENT...`

FD is a spare pseudo-terminal that the parent holds open. As our controlling terminal, it hangs up when the parent goes.
"""

import fcntl
import sys
import termios

import micropython_unix  # type: ignore[import-untyped]

if __name__ == "__main__":
    fcntl.ioctl(int(sys.argv.pop(1)), termios.TIOCSCTTY, 0)
    sys.exit(micropython_unix.main())
