"""EPA Method 1: how many traverse points a duct needs, and where they are. Lengths are m."""

import math

from shared_formulas.basic import mean, midpoint, signed_root

SMALLEST_DUCT = 0.10  # Method 1A's
SMALLEST_STACK = 0.30  # Method 1's
LARGE_STACK = 0.61

# Table 1-1: points -> columns along the longer side, and rows.
GRIDS = {9: (3, 3), 12: (4, 3), 16: (4, 4), 20: (5, 4), 25: (5, 5), 30: (6, 5), 36: (6, 6), 42: (7, 6), 49: (7, 7)}

# Figures 1-1 and 1-2, whose steps are unconfirmed: the diameters after a disturbance below which a step applies,
# its points for particulate, and its points for velocity alone. Before a disturbance, a quarter of that distance.
_STEPS = ((5, 24, 16), (6, 20, 16), (7, 16, 12), (8, 12, 12))


def equivalent_diameter(width: float, depth: float) -> float:
    """Eq. 1-1: 2 L W / (L + W), of a rectangular duct."""
    return 2 * width * depth / (width + depth)


def ellipse_area(first_diameter: float, second_diameter: float) -> float:
    """Method 1, 11.3.1.3: pi D1 D2 / 4, in m2."""
    return math.pi * first_diameter * second_diameter / 4


def clearance(after: float, before: float) -> float:
    """The lesser of a site's two distances, both counted as diameters after a disturbance: 8 is ideal, 2 the least."""
    return round(min(after, 4 * before), 4)  # 2.4 m / 0.3 m must be 8


def minimum_points(diameter: float, after: float, before: float, particulate: bool, circular: bool = True) -> int:
    """Method 1, 11.2, for a site `after` and `before` so many diameters from the nearest disturbances.

    >>> minimum_points(1.2, 8, 2, True), minimum_points(1.2, 3, 2, True), minimum_points(1.2, 3, 2, False)
    (12, 24, 16)
    """
    for limit, for_particulate, for_velocity in _STEPS:
        if clearance(after, before) < limit:
            return usable_count(for_particulate if particulate else for_velocity, circular)
    return usable_count(12 if diameter > LARGE_STACK else 8, circular)


def usable_count(points: int, circular: bool) -> int:
    """Method 1, 11.2.1.2: the next multiple of 4, or the next grid of Table 1-1, which ends at 49."""
    return (points + 3) // 4 * 4 if circular else min(count for count in GRIDS if count >= points)


def diameter_fraction(point: int, points: int) -> float:
    """Table 1-2: how far across lies a point, counted from 1, of so many on one diameter.

    >>> round(diameter_fraction(1, 6), 3)
    0.044
    """
    return (1 + signed_root((2 * point - points - 1) / points)) / 2


def wall_margin(diameter: float) -> float:
    """Method 1, 11.3.2 and 11.3.3: the nearest that a point may be to the wall, 1 in or half of that."""
    return 0.0254 if diameter > LARGE_STACK else 0.0127


def circular_positions(diameter: float, points: int, nozzle_diameter: float = 0.0) -> "list[float]":
    """Method 1, 11.3.1 to 11.3.3: each point of one diameter from the near wall, moved clear of both walls."""
    margin = wall_margin(diameter)
    moved = max(margin, nozzle_diameter)
    exact = [diameter * diameter_fraction(point, points) for point in range(1, points + 1)]
    return [moved if x < margin else diameter - moved if diameter - x < margin else x for x in exact]


def cell_centres(length: float, cells: int) -> "list[float]":
    """Method 1, 11.3.4: the points along one side of a rectangular duct, from its wall."""
    return [(cell + 0.5) * length / cells for cell in range(cells)]


def grid(points: int, width: float, depth: float) -> "tuple[int, int]":
    """Table 1-1: the ports along the `width` of a rectangular duct, and the points behind each.

    >>> grid(12, 2.0, 1.0), grid(12, 1.0, 2.0)
    ((4, 3), (3, 4))
    """
    more, fewer = GRIDS[points]
    return (more, fewer) if width >= depth else (fewer, more)


def probe_mark(from_wall: float, port_length: float) -> float:
    """From the probe's tip to the mark that is level with the port's outer face when the tip is at a point."""
    return from_wall + port_length


def bracketing_mean(centres: "list[float]") -> float:
    """The centre's velocity during a traverse, from readings before, between and after equal groups of points.

    A steady drift of the draught moves it as much as it moves the mean of the points.
    """
    return mean([midpoint(before, after) for before, after in zip(centres, centres[1:])])


def centre_to_mean_error(scatter: float, centres: int, points: int, ports: int) -> float:
    """The relative standard uncertainty of a traverse's mean over its centre's velocity.

    `scatter` is that of one reading, relative to the velocity. The rest is assumed, for what the points do not see:
    2 %, which is Method 2H's floor for the wall's effect, and twice that from one port.
    """
    unseen = 0.02 if ports > 1 else 0.04
    return (unseen**2 + scatter**2 * (1 / centres + 1 / points)) ** 0.5
