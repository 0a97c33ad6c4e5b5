"""A cable to a virtual kit. It can be slow, lose or spoil bytes, and be pulled out."""

import os
import select
import threading
import time
from contextlib import suppress


class Cable:
    """`port` is a link to a pseudo-terminal, which vanishes while the cable is out.

    `to_host` and `to_board` are given each piece, and the count of bytes before it. They return what arrives.
    """

    def __init__(self, port, board_port=None, baud=None):
        self.port, self.baud = str(port), baud
        self.to_host = self.to_board = lambda data, before: data
        self.received = self.sent = 0  # by the host
        self._board = self._near = self._thread = None
        self._free_at = {"host": 0.0, "board": 0.0}
        if board_port:
            self.attach(board_port)

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *exception):
        self.unplug()
        self._thread.join()
        self.detach()

    def attach(self, board_port):
        self._board = os.open(board_port, os.O_RDWR | os.O_NOCTTY)

    def detach(self):
        board, self._board = self._board, None
        if board is not None:
            os.close(board)

    def plug(self):
        import tty

        if self._thread:
            self._thread.join()
        self._near, far = os.openpty()
        tty.setraw(far)
        os.set_blocking(self._near, False)
        os.symlink(os.ttyname(far), self.port)
        self._plugged = True
        self._thread = threading.Thread(target=self._carry, args=(far,), daemon=True)
        self._thread.start()

    def unplug(self):
        self._plugged = False
        with suppress(FileNotFoundError):
            os.unlink(self.port)

    def unplug_after(self, count, direction="to_host", for_s=None):
        def watch(data, before):
            if before + len(data) < count:
                return data
            setattr(self, direction, lambda data, before: data)
            self.unplug()
            if for_s:
                threading.Timer(for_s, self.plug).start()
            return b""

        setattr(self, direction, watch)

    def _carry(self, far):
        size = 64 if self.baud else 4096
        while self._plugged:
            board = self._board
            ready = select.select([self._near] + ([] if board is None else [board]), [], [], 0.05)[0]
            if board in ready and (data := os.read(board, size)):
                self.received += len(data)
                self._pace("host", data)
                self.give_host(self.to_host(data, self.received - len(data)))
            if self._near in ready:
                data = os.read(self._near, size)
                self.sent += len(data)
                self._pace("board", data)
                self.give_board(self.to_board(data, self.sent - len(data)))
        os.close(self._near)
        os.close(far)

    def _pace(self, direction, data):
        """Ten bits a byte. Up to 2 ms of oversleeping is made up for."""
        if self.baud:
            self._free_at[direction] = (
                max(self._free_at[direction], time.monotonic() - 0.002) + 10 * len(data) / self.baud
            )
            time.sleep(max(0, self._free_at[direction] - time.monotonic()))

    def give_host(self, data):
        while data and select.select([], [self._near], [], 2)[1]:
            data = data[os.write(self._near, data) :]

    def give_board(self, data):
        if self._board is not None:
            os.write(self._board, data)
