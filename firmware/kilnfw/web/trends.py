"""The last half hour of the main readings. The kit keeps them, because a phone sleeps and goes out of range."""

from array import array

from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from kilnfw.kit import Kit

_COLUMNS = ("stack_velocity", "isokinetic_rate", "dilution_ratio", "co2", "co", "so2", "scattering")
_STEP_S = const(20)
_POINTS = const(90)


class Trends:
    def __init__(self, kit: "Kit") -> None:
        self.kit = kit
        self.names = [name for name in _COLUMNS if name in kit.logged]
        self.sums = array("f", [0.0] * (_POINTS * len(self.names)))
        self.counts = bytearray(len(self.sums))
        self.seconds = 0

    def step(self) -> None:
        """Once a second."""
        point, second = divmod(self.seconds, _STEP_S)
        for column, name in enumerate(self.names):
            at, value = column * _POINTS + point % _POINTS, self.kit.row[name]
            if not second:
                self.sums[at], self.counts[at] = 0.0, 0
            if value is not None and (name != "isokinetic_rate" or self.kit.run.phase == "test"):
                self.sums[at] += value
                self.counts[at] += 1
        self.seconds += 1

    def as_json(self) -> "Iterator[str]":
        """A column at a time, oldest mean first."""
        oldest = (self.seconds - 1) // _STEP_S + 1
        yield '{"step_s": %d, "means": {' % _STEP_S
        for column, name in enumerate(self.names):
            places = [column * _POINTS + (oldest + point) % _POINTS for point in range(_POINTS)]
            means = ["%.5g" % (self.sums[at] / self.counts[at]) if self.counts[at] else "null" for at in places]
            yield '%s"%s": [%s]' % ("," if column else "", name, ",".join(means))
        yield "}}"
