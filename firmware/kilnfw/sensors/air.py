"""The barometer, and the sample's temperature and humidity."""

from kilnfw import load
from kilnfw.sensors import Sensor


class Barometer(Sensor):
    columns = (("ambient_pressure", "Pa", 0), ("box_temperature", "degC", 1))
    order = 0

    def connect(self) -> None:
        self.chip = load("drivers.bme280", "BME280")(self.i2c())

    async def start(self) -> None:
        await self.chip.start()

    async def sample(self) -> None:
        self.publish(*await self.chip.read())


class Humidity(Sensor):
    columns = (("sample_temperature", "degC", 2), ("sample_rh", "%", 1))
    order = 0

    def connect(self) -> None:
        self.chip = load("drivers.sht4x", "SHT4x")(self.i2c())

    async def sample(self) -> None:
        self.publish(*await self.chip.read())
