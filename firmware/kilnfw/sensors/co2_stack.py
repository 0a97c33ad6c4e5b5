"""CO2 in the undiluted, dried gas of the isokinetic train."""

from kilnfw.drivers.explorir import ExplorIR
from kilnfw.sensors import Sensor


class StackCO2(Sensor):
    columns = (("co2_stack", "ppm", 0),)

    def connect(self) -> None:
        self.chip = ExplorIR(self.kit.hardware.uart(self.settings["uart"]))

    async def start(self) -> None:
        await self.chip.start()

    async def sample(self) -> None:
        self.publish(await self.chip.read())
