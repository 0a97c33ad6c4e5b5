"""Between a sheet's wall-clock times and seconds since 1970. Never the laptop's own zone."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo

from kilnkit.errors import InputError
from kilnkit.timeseries.period import Period


@dataclass(frozen=True)
class Clock:
    zone: tzinfo | None = None  # None: nothing states a zone, so all times are on one unnamed clock

    def seconds(self, moment: datetime) -> float:
        if moment.tzinfo is None:
            return moment.replace(tzinfo=self.zone or UTC).timestamp()
        if self.zone is None:
            raise InputError(
                f"{moment.isoformat()} has a UTC offset, but the log's times have none; "
                'state their zone at the top of the sheet, such as timezone = "+05:45"'
            )
        return moment.timestamp()

    def period(self, spans: Iterable[tuple[datetime, datetime]]) -> Period:
        return Period.of((self.seconds(start), self.seconds(end)) for start, end in spans)

    def moment(self, seconds: float) -> datetime:
        return datetime.fromtimestamp(seconds, self.zone or UTC).replace(tzinfo=self.zone)

    def text(self, seconds: float) -> str:
        return self.moment(seconds).isoformat(timespec="seconds")
