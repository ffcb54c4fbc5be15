"""The wall clock."""

from datetime import UTC, datetime

from services.astro.time import Epoch


def epoch_of(moment: datetime) -> Epoch:
    utc = moment.astimezone(UTC)
    second = utc.second + utc.microsecond // 1000 / 1000
    return Epoch.from_calendar((utc.year, utc.month, utc.day, utc.hour, utc.minute, second))


def now() -> Epoch:
    return epoch_of(datetime.now(UTC))
