"""Random numbers that are the same on every Python."""


class Noise:
    def __init__(self, seed: int) -> None:
        self.state = (seed * 2654435761 + 12345) % 2147483646 + 1
        for _ in range(5):
            self.within(1.0)

    def within(self, limit: float) -> float:
        """Evenly spread over +/- limit."""
        self.state = state = self.state * 48271 % 2147483647
        return (state / 1073741823.5 - 1) * limit

    def around(self, value: float, share: float) -> float:
        return value * (1 + self.within(share))
