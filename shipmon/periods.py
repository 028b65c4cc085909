"""The days that a total is taken over, and the days it is compared with."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from shipmon.errors import ShipmonError
from shipmon.formatting import day_text

DAY = timedelta(days=1)
YEARS = range(1950, 2200)


def today() -> date:
    return datetime.now(UTC).date()


@dataclass(frozen=True)
class Period:
    """From `start` to `end`, both included, in UTC."""

    start: date
    end: date

    def __post_init__(self) -> None:
        if self.start > self.end:
            raise ShipmonError(f"The period ends ({self.end}) before it starts ({self.start}).")

    @classmethod
    def of_year(cls, year: int) -> "Period":
        if year not in YEARS:
            raise ShipmonError(f"{year} is not a year from {YEARS[0]} to {YEARS[-1]}.")
        return cls(date(year, 1, 1), date(year, 12, 31))

    @classmethod
    def months_to(cls, end: date, months: int) -> "Period":
        return cls(_months_earlier(end + DAY, months), end)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def hours(self) -> int:
        return 24 * self.days

    @property
    def label(self) -> str:
        one_year = self.start.year == self.end.year
        if one_year and self._starts_a_year and (self.end + DAY).year > self.end.year:
            return str(self.start.year)
        start = f"{self.start.day} {self.start:%b}" if one_year else day_text(self.start)
        return f"{start} to {day_text(self.end)}"

    @property
    def _starts_a_year(self) -> bool:
        return (self.start.month, self.start.day) == (1, 1)

    def before(self) -> "Period":
        """For a year so far, the same days a year earlier; else as many months, or days, just before."""
        if self._starts_a_year and self.start.year == self.end.year:
            return Period(_months_earlier(self.start, 12), _months_earlier(self.end, 12))
        after = self.end + DAY
        if after.day == self.start.day:
            months = 12 * (after.year - self.start.year) + after.month - self.start.month
            return Period(_months_earlier(self.start, months), self.start - DAY)
        return Period(self.start - self.days * DAY, self.start - DAY)

    def years(self) -> list["Period"]:
        """The period, cut at each new year."""
        return [
            Period(max(self.start, date(year, 1, 1)), min(self.end, date(year, 12, 31)))
            for year in range(self.start.year, self.end.year + 1)
        ]

    def months(self) -> list["Period"]:
        """The period, cut at each new month."""
        parts, start = [], self.start
        while start <= self.end:
            following = _months_earlier(start.replace(day=1), -1)
            parts.append(Period(start, min(self.end, following - DAY)))
            start = following
        return parts


def _months_earlier(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 - months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
