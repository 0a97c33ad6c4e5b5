"""The part of a sheet that names its logs."""

from typing import Annotated

from kilnkit.sheet.base import Sheet
from kilnkit.sheet.fields import OneOrMore, Text
from kilnkit.sheet.section import Section


class LogSection(Section):
    file: Text


class LoggedSheet(Sheet):
    """The sheet of a method that can read logs."""

    timezone: Text | None = None
    log: Annotated[list[LogSection], OneOrMore] = []
