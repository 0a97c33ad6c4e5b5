"""Single key presses from the terminal, without waiting for Enter. Ctrl-C still interrupts."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def keys() -> Iterator[Callable[[float], str]]:
    """Gives a function that waits up to so many seconds, and returns a key or ""."""
    if sys.platform == "win32":
        import msvcrt

        def next_key(wait_s: float) -> str:
            deadline = time.monotonic() + wait_s
            while not msvcrt.kbhit() and time.monotonic() < deadline:
                time.sleep(0.02)
            return msvcrt.getwch() if msvcrt.kbhit() else ""

        yield next_key
    else:
        import select
        import termios
        import tty

        terminal = sys.stdin.fileno()

        def next_key(wait_s: float) -> str:
            return os.read(terminal, 1).decode(errors="ignore") if select.select([terminal], [], [], wait_s)[0] else ""

        before = termios.tcgetattr(terminal)
        tty.setcbreak(terminal)
        try:
            yield next_key
        finally:
            termios.tcsetattr(terminal, termios.TCSADRAIN, before)
