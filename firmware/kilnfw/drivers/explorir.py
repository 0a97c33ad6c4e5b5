"""GSS ExplorIR and SprintIR CO2. Replies have no checksum, so they are parsed strictly."""

from asyncio import sleep_ms

from kilnfw.drivers import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import UART


class ExplorIR:
    def __init__(self, uart: "UART") -> None:
        self.uart = uart
        self.multiplier = 0

    async def _ask(self, command: bytes) -> bytes:
        self.uart.read()
        self.uart.write(command + b"\r\n")
        reply = b""
        for _ in range(3):
            await sleep_ms(100)
            reply += self.uart.read() or b""
            if reply.endswith(b"\r\n"):
                break
        return reply

    async def _number(self, command: bytes) -> int:
        reply = await self._ask(command)
        if not reply:
            raise Fault("absent")
        if reply.endswith(b" ?\r\n"):
            raise Fault("refused")
        for line in reply.split(b"\r\n")[:-1]:  # a streaming sensor puts lines of its own around the reply
            words = line.split(b" ")
            if len(words) > 2 and words[:2] == [b"", command[:1]] and len(words[2]) == 5 and words[2].isdigit():
                return int(words[2].decode())
        raise Fault("frame")

    async def start(self) -> None:
        await self._ask(b"")  # ends any half-sent command
        await self._number(b"K 2")  # polling mode
        self.multiplier = await self._number(b".")
        if self.multiplier not in (1, 10, 100) or b" @ 0" not in await self._ask(b"@ 0"):  # auto-zero off
            raise Fault("frame")
        await sleep_ms(1200)  # in case it has only just been powered

    async def read(self) -> int:
        """ppm."""
        return await self._number(b"Z") * self.multiplier
