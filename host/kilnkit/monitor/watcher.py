"""The monitor's side of the link. It has a thread of its own, so that a silent kit never freezes the view."""

import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from kilnkit.errors import InputError, KitError
from kilnkit.link import Kit, KitRefused
from kilnkit.monitor.copying import RunCopy
from kilnkit.monitor.trends import Trends

_PERIOD_S = 0.7  # under a second, so that no row goes unseen
_STALE_S = 5
_LATE_S = 10
_RECORDS = ("note", "feeding")  # worth sending late. A late phase or purge could spoil a test


@dataclass(frozen=True)
class Order:
    command: str
    arguments: dict[str, Any]
    words: str  # what it is, for the user
    given: float = field(default_factory=time.time)


class Watcher:
    def __init__(self, kit: Kit, folder: Path) -> None:
        self._kit = kit
        self.trends = Trends()
        self.copy = RunCopy(folder, self.trends.add)
        self.orders: deque[Order] = deque()
        self.news: deque[tuple[str, bool]] = deque()  # a message, and whether it is good
        self.trouble: str | None = None  # of the link
        self.crash: BaseException | None = None
        self.info = kit.info()
        self._take(kit.ask("status"))
        self._wake, self._ending = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    @property
    def silent_s(self) -> float:
        return time.monotonic() - self._heard

    @property
    def is_live(self) -> bool:
        return self.trouble is None and self.silent_s < _STALE_S

    def start(self) -> None:
        self._thread.start()

    def finish(self) -> None:
        self._ending.set()
        self._wake.set()
        self._thread.join(timeout=_LATE_S if self.is_live else 1)

    def give(self, order: Order) -> None:
        if not self.is_live and order.command not in _RECORDS:
            self.news.append((f"Not done, with no link: {order.words}. Use the kit's buttons.", False))
            return
        if not self.is_live:
            self.news.append((f"Kept until the link is back: {order.words}.", False))
        self.orders.append(order)
        self._wake.set()

    def _run(self) -> None:
        try:
            while True:
                began, is_last = time.monotonic(), self._ending.is_set()
                self._wake.clear()
                self.step()
                if is_last:
                    return
                if self.trouble or self.copy.problem or not self.copy.missing:
                    self._wake.wait(max(0.05, began + _PERIOD_S - time.monotonic()))
        except BaseException as error:  # the view raises it, and does not go on showing a kit that nobody asks
            self.crash = error

    def step(self) -> None:
        """One look at the kit, or one try to find it again."""
        try:
            if self.trouble:
                self._kit.reconnect(1.0)
                self.info = self._kit.info()
                self.copy.relist()
            self._take(self._kit.ask("status"))
            if self.trouble:
                self.trouble = None
                self.news.append(("The link is back.", True))
            if self.orders:
                while self.orders:
                    self._carry_out(self.orders.popleft())
                self._take(self._kit.ask("status"))
            self.copy.step(self._kit, self.status, self.info["units"])
        except KitError as error:
            self.trouble = str(error)

    def _take(self, status: dict[str, Any]) -> None:
        if status["values"].keys() != self.info["units"].keys():  # it has restarted with other sensors
            self.info = self._kit.info()
        self.status, self._heard = status, time.monotonic()
        now = datetime.fromisoformat(status["time"]).timestamp()
        self.trends.move_to(now)
        self.trends.add(now, status["values"])

    def _carry_out(self, order: Order) -> None:
        late_s = time.time() - order.given
        arguments = order.arguments
        if late_s > _LATE_S and order.command not in _RECORDS:
            self.news.append((f"Not done, since the link dropped: {order.words}.", False))
            return
        if late_s > _LATE_S and order.command == "note":
            arguments = {"text": f"({late_s:.0f} s ago) {arguments['text']}"}
        try:
            if order.command == "start" and not self.status["clock_set"]:
                self._kit.set_clock()
            self._kit.ask(order.command, **arguments)
        except (KitRefused, InputError) as error:
            self.news.append((f"Not done: {order.words}. {error}", False))
        except KitError:
            self._after_loss(order)
            raise
        else:
            self.news.append((f"Done: {order.words}.", True))
            if late_s > _LATE_S and order.command == "feeding":
                self.orders.appendleft(_as_note(order, "The feeding logged just now took place"))

    def _after_loss(self, order: Order) -> None:
        """Nobody knows whether the kit did it. A second note is harmless, but a second feeding would count twice."""
        if order.command == "note":
            self.orders.appendleft(order)
            return
        if order.command == "feeding":
            self.orders.appendleft(_as_note(order, f"The link dropped, so the log may lack this {order.words}"))
        self.news.append((f"The link dropped, so this may not have been done: {order.words}.", False))

    def save_unsent(self) -> tuple[list[str], Path | None]:
        """What was typed and never reached the kit, and the file that now has it."""
        lines = [
            f"{datetime.fromtimestamp(order.given).astimezone().isoformat(timespec='seconds')} {order.words}"
            for order in list(self.orders)
        ]
        path = self.copy.folder / "unsent.txt"
        with suppress(OSError):
            if lines:
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("a", encoding="utf-8") as file:
                    file.writelines(f"{line}\n" for line in lines)
                return lines, path
        return lines, None


def _as_note(order: Order, text: str) -> Order:
    return replace(order, command="note", arguments={"text": text}, words=f"note on the {order.words}")
