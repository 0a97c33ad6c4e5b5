"""The virtual kit's serial port, and the interpreter behind it. The port outlasts each boot."""

import contextlib
import importlib.util
import os
import socket
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO


def micropython_available() -> bool:
    return os.name == "posix" and importlib.util.find_spec("micropython_unix") is not None


class PseudoTerminal:
    """Real MicroPython. When the firmware ends, the port leads to its prompt."""

    def __init__(self) -> None:
        import tty

        self._board_end, self._user_end = os.openpty()  # ours stays open, so that a user may come and go
        tty.setraw(self._user_end)
        self.name = os.ttyname(self._user_end)
        self._tether: tuple[int, ...] = ()

    def boot(self, folder: Path, errors: IO[bytes]) -> subprocess.Popen[bytes]:
        os.set_blocking(self._board_end, False)
        for end in self._tether:
            os.close(end)
        self._tether = os.openpty()
        code = f"__import__('board.on_micropython', None, None, ['boot']).boot({str(folder)!r})"
        return subprocess.Popen(
            [
                sys.executable,
                "-m",
                "kilnkit.virtual.tether",
                str(self._tether[1]),
                "-X",
                "heapsize=1M",
                "-i",
                "-c",
                code,
            ],
            env=os.environ | {"MICROPYPATH": f".frozen:{Path(__file__).parent}", "HOME": str(folder)},
            pass_fds=self._tether[1:],
            stdin=self._board_end,
            stdout=self._board_end,
            stderr=errors,
            cwd=folder,
            start_new_session=True,  # the user's Ctrl-C is for us
        )

    def prepare_prompt(self) -> None:
        os.set_blocking(self._board_end, True)

    def close(self) -> None:
        for end in (self._board_end, self._user_end, *self._tether):
            os.close(end)


class LoopbackSocket:
    """CPython, whose pipes are relayed to whoever connected last."""

    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.name = f"socket://127.0.0.1:{self._listener.getsockname()[1]}"
        self._user: socket.socket | None = None
        self._process: subprocess.Popen[bytes] | None = None
        threading.Thread(target=self._accept, daemon=True).start()

    def boot(self, folder: Path, errors: IO[bytes]) -> subprocess.Popen[bytes]:
        self._close_input()
        self._process = process = subprocess.Popen(
            [sys.executable, "-m", "kilnkit.virtual.on_cpython", str(folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            bufsize=0,
            cwd=folder,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        threading.Thread(target=self._to_user, args=(process.stdout,), daemon=True).start()
        return process

    def _accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                self._user = user = self._listener.accept()[0]
                user.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                user.settimeout(0.5)
                threading.Thread(target=self._to_board, args=(user,), daemon=True).start()

    def _to_board(self, user: socket.socket) -> None:
        with user, contextlib.suppress(OSError):
            while self._user is user:
                try:
                    data = user.recv(4096)
                except TimeoutError:
                    continue
                if not data:
                    return
                with contextlib.suppress(OSError, ValueError):  # the board is between boots
                    if self._process and self._process.stdin:
                        self._process.stdin.write(data)

    def _to_user(self, output: IO[bytes]) -> None:
        with output:
            while data := output.read(65536):
                try:
                    if self._user:
                        self._user.sendall(data)
                except OSError:  # gone, or not reading
                    self._user = None

    def prepare_prompt(self) -> None:
        pass

    def _close_input(self) -> None:
        if self._process and self._process.stdin:
            self._process.stdin.close()

    def close(self) -> None:
        self._user = None
        self._close_input()
        with contextlib.suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)  # ends the wait for a connection
        self._listener.close()
