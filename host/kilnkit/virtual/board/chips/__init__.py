"""Byte-level models of the chips. They share no code with the drivers."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..world import World


class Chip:
    """On I2C, `write` and `read` return False for a NACK. Plain attributes outlast a reset of the controller."""

    def __init__(self, world: "World") -> None:
        self.world = world
        self.fault: "str | None" = None
        self.power_on()

    def power_on(self) -> None:
        pass

    def stretch_us(self) -> int:
        """How long it holds the clock before a read."""
        return 0

    def write(self, data: bytes) -> bool:
        return False

    def read(self, buffer: bytearray) -> bool:
        return False
