"""Where logs go: the card, or internal flash while the card is out, failing or full."""

import os

import vfs
from micropython import const

from kilnfw import store

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

FOLDERS = {"card": "/sd/logs", "flash": "/logs"}
_RESERVE = const(65536)  # bytes; on flash, for the settings and the run's state
_FIRST_RETRY_S = const(15)
_LONGEST_RETRY_S = const(240)


class Media:
    def __init__(self, make_card: "Callable[[], Any] | None") -> None:
        self.make_card = make_card
        self.card: "Any" = None
        self.room = {"card": 0, "flash": 0}  # bytes
        self.retry_s = self.wait_s = _FIRST_RETRY_S
        self.refresh()

    @property
    def card_trouble(self) -> "str | None":
        if not self.make_card or self.room["card"] > 0:
            return None
        return "card_full" if self.card else "card"

    def best(self) -> "str | None":
        return "card" if self.room["card"] > 0 else "flash" if self.room["flash"] > 0 else None

    def refresh(self) -> None:
        """Mount the card anew, since it may have been changed. No file on it may be open."""
        self._drop_card()
        if self.make_card:
            try:
                self.card = self.make_card()
                vfs.mount(self.card, "/sd")
            except OSError:
                self._drop_card()
        self.measure("card")
        self.measure("flash")

    def measure(self, medium: str) -> None:
        if medium == "flash" or self.card:
            try:
                if not store.exists(FOLDERS[medium]):
                    os.mkdir(FOLDERS[medium])
                sizes = os.statvfs(FOLDERS[medium])
                self.room[medium] = sizes[0] * sizes[4] - _RESERVE
            except OSError:
                self.room[medium] = 0

    def failed(self, medium: str) -> None:
        """A medium that keeps failing is tried less and less often, since each try may cost a part."""
        self.room[medium] = 0
        self.wait_s, self.retry_s = self.retry_s, min(2 * self.retry_s, _LONGEST_RETRY_S)
        if medium == "card":
            self._drop_card()

    def _drop_card(self) -> None:
        card, self.card, self.room["card"] = self.card, None, 0
        if card:
            for release in (lambda: vfs.umount("/sd"), card.deinit):
                try:
                    release()
                except OSError:
                    pass

    def step(self, writing_to: "str | None") -> None:
        """Once a second. Now and then it measures the room left, and notices a card that has come or gone."""
        self.wait_s -= 1
        if self.wait_s > 0:
            return
        self.wait_s = _FIRST_RETRY_S
        if writing_to == "card" or (self.room["card"] > 0 and self._card_answers()):
            self.measure("card")
        else:
            self.refresh()

    def _card_answers(self) -> bool:
        try:
            result = self.card.readblocks(0, bytearray(512))
        except OSError:
            return False
        return result is True or (result is not False and not result)  # ports report with a bool or an errno
