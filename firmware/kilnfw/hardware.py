"""The board's buses, each set up when a part first asks for it."""

from machine import UART, Pin, SoftSPI

from kilnfw import load
from kilnfw.i2c import Bus, Device

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from kilnfw import spi


class Hardware:
    def __init__(self, config: "dict[str, Any]") -> None:
        self.pins = config["pins"]
        self.is_pico = config["board"] == "pico2"
        self.made: "dict[Any, Any]" = {}

    def shared(self, key: "Any", make: "Callable[[], Any]") -> "Any":
        """The one object of its kind, such as an ADC that several sensors use."""
        if key not in self.made:
            self.made[key] = make()
        return self.made[key]

    def i2c(self, address: int, channel: "int | None" = None) -> Device:
        scl, sda = self.pins["scl"], self.pins["sda"]
        bus = self.shared("i2c", lambda: Bus(sda >> 1 & 1 if self.is_pico else 0, scl, sda))
        return Device(bus, address, None if channel is None else self.shared("switch", self._switch), channel)

    def _switch(self) -> "Any":
        switch = load("drivers.tca9548a", "TCA9548A")(self.i2c(0x70))
        try:
            switch.select(None)
        except OSError:
            pass  # the sensors behind it will say so
        return switch

    def slow_i2c(self, address: int) -> Device:
        return Device(Bus(None, self.pins["co2_scl"], self.pins["co2_sda"]), address)

    def thermocouple(self, select: "int | None", mode: int) -> "spi.Device":
        """A software bus for each chip: a change of mode costs nothing, and the card keeps its SPI host."""
        pins = self.pins
        chip_select = Pin(pins["tc_cs"] if select is None else select, Pin.OUT, value=1)
        sck, mosi, miso = Pin(pins["tc_sck"]), Pin(pins["tc_mosi"]), Pin(pins["tc_miso"])
        bus = SoftSPI(baudrate=500_000, polarity=0, phase=mode, sck=sck, mosi=mosi, miso=miso)
        return load("spi", "Device")(bus, chip_select)

    def uart(self, number: int) -> UART:
        tx, rx = Pin(self.pins["uart%d_tx" % number]), Pin(self.pins["uart%d_rx" % number])
        return UART(number % 2 if self.is_pico else number, 9600, tx=tx, rx=rx, rxbuf=512)

    def card(self) -> "Any":
        """A new block device each time, since one that has failed cannot be trusted."""
        import machine

        sck, mosi, miso, select = (self.pins["card_" + name] for name in ("sck", "mosi", "miso", "cs"))
        if not self.is_pico:
            return machine.SDCard(slot=2, sck=sck, mosi=mosi, miso=miso, cs=select, freq=5_000_000)
        bus = machine.SPI(sck >> 3 & 1, sck=Pin(sck), mosi=Pin(mosi), miso=Pin(miso, Pin.IN, Pin.PULL_UP))
        return load("drivers.sdcard", "SDCard")(bus, Pin(select, Pin.OUT, value=1))
