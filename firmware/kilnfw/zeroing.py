"""Averages a sensor's signal for ten seconds and records it as that sensor's zero."""

from micropython import const

from kilnfw.clock import iso

TYPE_CHECKING = False
if TYPE_CHECKING:
    from kilnfw.kit import Kit
    from kilnfw.sensors import Sensor

_SETTLING_S = const(2)
_SECONDS = const(10)


class Zeroing:
    def __init__(self, kit: "Kit", sensor: "Sensor") -> None:
        self.kit, self.sensor = kit, sensor
        self.signals: "list[float]" = []
        self.state, self.message = "running", "Zeroing " + sensor.name

    def step(self) -> None:
        sensor = self.sensor
        if sensor.signal is None:
            self.state, self.message = "failed", "No reading from %s. The old zero stands." % sensor.name
            return
        self.signals.append(sensor.signal)
        if len(self.signals) < _SETTLING_S + _SECONDS:
            return
        value = sum(self.signals[_SETTLING_S:]) / _SECONDS
        if abs(value) > (sensor.zero_limit or 0):
            self.state, self.message = "failed", "%s is far from zero. Isolate it, and try again." % sensor.name
            return
        try:
            self.kit.calibrate(sensor.name + "_zero", {"date": iso(self.kit.clock.now), "value": round(value, 6)})
        except OSError:
            self.state, self.message = "failed", "Internal flash is full. Pull and delete its logs."
        else:
            self.state, self.message = "done", "Zeroed " + sensor.name
