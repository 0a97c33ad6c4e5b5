"""Plantower PMS5003 particle counter, asked for one frame at a time so that none is stale."""

from asyncio import sleep_ms
from struct import unpack

from micropython import const

from kilnfw.drivers import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import UART

_HEADER = b"BM\x00\x1c"
_SET_MODE = const(0xE1)
_READ = const(0xE2)


class PMS5003:
    def __init__(self, uart: "UART") -> None:
        self.uart = uart

    async def _ask(self, code: int) -> bytes:
        self.uart.read()
        total = 0x42 + 0x4D + code
        self.uart.write(bytes((0x42, 0x4D, code, 0, 0, total >> 8, total & 0xFF)))
        await sleep_ms(150)
        return self.uart.read() or b""

    async def start(self) -> None:
        await self._ask(_SET_MODE)  # with an argument of 0: passive

    async def read(self) -> "tuple[int, ...]":
        """PM1, PM2.5 and PM10 in ug/m3 as "CF=1", the same as "atmospheric", and six counts per 0.1 L."""
        data = await self._ask(_READ)
        cause = "no_data"
        at = data.find(_HEADER)
        while 0 <= at <= len(data) - 32:
            words = unpack(">14H", data[at + 4 : at + 32])
            if sum(data[at : at + 30]) == words[13]:
                return words[:12]
            cause = "crc"
            at = data.find(_HEADER, at + 1)  # the header's bytes can occur inside data
        raise Fault(cause)
