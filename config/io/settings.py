"""The [files] section of department.toml."""

import codecs
import zlib
from datetime import date
from typing import Literal, Self

from pydantic import Field, field_validator

from radshift.model.department.settings import Names, Settings

DateOrder = Literal["month-first", "day-first"]
Layout = Literal[
    "list",
    "person-rows",
    "duty-rows",
    "person-columns",
    "duty-columns",
    "name-then-duty",
    "duty-then-name",
    "one-person",
    "one-duty",
]


class SourceDates(Settings):
    """The `year` and `first_day` of the file that `init` read, which apply to no other file."""

    checksum: str
    year: int | None = Field(default=None, ge=1970, lt=2200)
    first_day: date | None = None


class FileSettings(Settings):
    """Settings that resolve ambiguities in files, such as whether 3/4 is in March or April."""

    dates: DateOrder | None = None
    decimal: Literal["point", "comma"] | None = None
    encoding: str | None = None  # of text files that are not UTF-8
    x_means: Literal["available", "away"] | None = None
    blank_means: Literal["available", "away"] | None = None
    leave_codes: Names = ()  # besides the usual ones
    ignore_tasks: Names = ()  # in schedules made elsewhere
    layout: Layout | None = None  # of a schedule that can be read in two ways
    year: int | None = Field(default=None, ge=1970, lt=2200)  # of a first date without one
    first_day: date | None = None  # of a schedule that has only weekdays or day numbers
    source: SourceDates | None = None

    def restrict_dates_to_file(self, data: bytes) -> Self:
        """Return a copy whose `year` and `first_day` apply only to the file with `data`."""
        if not (self.year or self.first_day):
            return self
        source = SourceDates(
            checksum=compute_checksum(data), year=self.year, first_day=self.first_day
        )
        return self.model_copy(update={"source": source, "year": None, "first_day": None})

    def resolve_dates(self, data: bytes) -> Self:
        """Return a copy with the dates of `source`, if `data` has its checksum."""
        if not self.source or self.source.checksum != compute_checksum(data):
            return self
        year, first_day = self.year or self.source.year, self.first_day or self.source.first_day
        return self.model_copy(update={"year": year, "first_day": first_day})

    @field_validator("encoding")
    @classmethod
    def validate_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "utf-8")
        except LookupError:
            raise ValueError(
                f'"{name}" is no encoding: write one such as "cp1252" or "mac-roman"'
            ) from None
        return name and codecs.lookup(name).name


def compute_checksum(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}"
