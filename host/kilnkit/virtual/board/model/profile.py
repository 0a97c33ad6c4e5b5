"""An uneven velocity profile: slow at the walls, and faster on one side, as after a bend."""

_BLUNTNESS = 6
_SKEW = 0.12

CENTRE_TO_MEAN = _BLUNTNESS / (_BLUNTNESS + 1)  # the exact integral of `share_of_centre`, for either shape


def share_of_centre(x: float, y: float, circular: bool) -> float:
    """The velocity at a place over that at the centre. `x` and `y` run from -1 to 1 between the walls."""
    enclosed = x * x + y * y if circular else max(x * x, y * y)  # the share of the area that is nearer the centre
    return max(0.0, 1 - enclosed) ** (1 / _BLUNTNESS) * (1 + _SKEW * (x + y / 2))
