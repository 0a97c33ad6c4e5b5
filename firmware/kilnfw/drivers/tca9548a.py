"""Texas Instruments TCA9548A I2C switch."""

from kilnfw.drivers import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from kilnfw.i2c import Device

_MASKS = (b"\x01", b"\x02", b"\x04", b"\x08", b"\x10", b"\x20", b"\x40", b"\x80")


class TCA9548A:
    def __init__(self, device: "Device") -> None:
        self.device = device

    def select(self, channel: "int | None") -> None:
        """Connect one channel, or none. Nothing is remembered, since the switch may have been reset."""
        if channel is not None and not 0 <= channel <= 7:
            raise Fault("out_of_range")
        self.device.write(b"\x00" if channel is None else _MASKS[channel])
