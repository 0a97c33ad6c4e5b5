"""A branch's flow, from an SFM4300."""

from kilnfw.drivers.sfm4300 import SFM4300
from kilnfw.sensors import AveragingSensor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from kilnfw.sensors import Row


class DigitalFlow(AveragingSensor):
    order = 1
    period_ms = 250

    def connect(self) -> None:
        self.columns = ((self.name, "sccm", 1),)
        self.chip = SFM4300(self.i2c())

    async def start(self) -> None:
        await self.chip.start()

    async def sample(self) -> None:
        self.add(self.chip.read()[0])

    def convert(self, row: "Row", *values: "Any") -> "tuple[Any, ...]":
        return (1000 * self.take_mean(),)
