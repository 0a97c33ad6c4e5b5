"""The fast path: a block of rows with nothing odd in it but empty cells, parsed by numpy."""

import numpy as np

from kilnkit.readers.text import JUNK
from kilnkit.timeseries.period import Floats


def read_block(
    lines: list[str], delimiter: str, widths: set[int], numeric: list[int], textual: list[int]
) -> tuple[Floats, list[list[str]]] | None:
    """The numeric and the textual columns; None if any row needs a closer look. `widths` are the sound cell counts."""
    text = "\n".join(lines) + "\n"
    letters = np.frombuffer(text.encode(), np.uint8)
    ends = np.flatnonzero((letters == ord(delimiter)) | (letters == ord("\n")))  # of each cell
    width, uneven = divmod(len(ends), len(lines))
    if uneven or width not in widths or max(numeric + textual) >= width:
        return None
    if (letters[ends[width - 1 :: width]] != ord("\n")).any():
        return None
    controls = np.count_nonzero(letters < ord(" ")) - (len(ends) if delimiter == "\t" else len(lines))
    if (controls or not text.isascii()) and JUNK.search(text):
        return None
    quoted = '"' in text
    sizes = np.diff(ends, prepend=-1).reshape(-1, width)[:, numeric] - 1
    blank = (sizes == 0) | (sizes == 2) if quoted else sizes == 0
    for row in np.flatnonzero(blank.any(axis=1)).tolist():
        lines[row] = _blanks_as_nan(lines[row], delimiter)
    kinds = [("numbers", float, (len(numeric),)), ("texts", object, (len(textual),))]
    try:
        table = np.loadtxt(lines, kinds, None, delimiter, usecols=numeric + textual, ndmin=1, quotechar='"')
    except ValueError:
        return None
    return (table["numbers"].T, table["texts"].T.tolist()) if len(table) == len(lines) else None


def _blanks_as_nan(line: str, delimiter: str) -> str:
    blank, filled = delimiter * 2, f"{delimiter}nan{delimiter}"
    return f"{delimiter}{line}{delimiter}".replace('""', "").replace(blank, filled).replace(blank, filled)[1:-1]
