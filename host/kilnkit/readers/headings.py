"""Finding the line of column names under title rows, in a table of no known format."""

from kilnkit.errors import InputError
from kilnkit.readers.grid import Grid, is_value, is_wording
from kilnkit.units import UnitError, parse_unit

_ROWS_OF_VALUES = 30  # this many in a row end the search


def find_heading(grid: Grid) -> int:
    """The widest row of words; of equals, the last one that is not a row of units and stands above the values."""
    best, best_width, values = None, 0, 0
    for index, cells in grid.head.rows():
        width = sum(map(bool, cells))
        if is_wording(cells) and not (best is not None and not values and is_units(cells)):
            repeats = best is not None and cells == grid.head[best]
            is_remark = cells[0].startswith("#") and not _tops_values(grid, index)
            if not repeats and not is_remark and (width > best_width or (width == best_width and values < 3)):
                best, best_width, values = index, width, 0
        elif width >= best_width and (values := values + 1) > _ROWS_OF_VALUES and best is not None:
            break
    if best is None:
        raise InputError("has no line of column names; add one above the rows, such as: time,co [ppm],co2 [ppm]")
    return best


def _tops_values(grid: Grid, index: int) -> bool:
    below = next(grid.head.rows(index + 1), None)
    return below is not None and len(below[1]) == len(grid.head[index]) and not is_wording(below[1])


def is_units(cells: list[str]) -> bool:
    filled = [cell.strip("[]() ") for cell in cells if cell]
    return not any(is_value(cell) and cell != "1" for cell in filled) and sum(map(_is_unit, filled)) * 2 >= len(filled)


def _is_unit(text: str) -> bool:
    try:
        return bool(parse_unit(text))
    except UnitError:
        return False
