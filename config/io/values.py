"""Parses numbers, times and booleans. Each ValueError message includes a suggested fix."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import time
from functools import cached_property

from radshift.config.errors import quote_text
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import ExactText
from radshift.config.io.words import build_key_set, normalize_key

_YES = build_key_set("1,yes,y,true,t,✓,✔,☑")
_NO = build_key_set("0,no,n,false,f,☐")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ",."}
_TIME = re.compile(r"(\d{1,2}?)(?:[:.h]?(\d\d)(?::00)?)? ?(?:([ap])\.?m?\.?)?")


def parse_boolean(text: str) -> bool | None:
    """Parse 1, yes, a check mark or their opposites. Return None for any other `text`."""
    word = normalize_key(re.sub(r"(?<=\d)([.,]0+)?([eE]\+?0+)?$", "", text))
    return True if word in _YES else False if word in _NO else None


def parse_time(text: str) -> time:
    """Parse a time of day such as 07:00, 0700, 7 AM, noon or Excel's fraction of a day."""
    if isinstance(text, ExactText) and 0 < float(text) < 1:  # a share of the day
        return time(*divmod(round(float(text) * 1440) % 1440, 60))
    normalized = unicodedata.normalize("NFKC", text).lower().replace("noon", "12pm")
    if match := _TIME.fullmatch(normalized.replace("midnight", "12am")):
        hour, minute, half = int(match[1]), int(match[2] or 0), match[3]
        if minute < 60 and (1 <= hour <= 12 if half else (hour, minute) <= (24, 0)):
            return time(hour % 12 + 12 * (half == "p") if half else hour % 24, minute)
    raise ValueError(f"{quote_text(text)} is no time: write it as 07:00, 0700 or 7:00 AM")


class NumberReader:
    """Reads one table's numbers. Whether 1.234 is about one or a thousand is settled for all."""

    def __init__(self, cells: Iterable[str], file_settings: FileSettings, separator: str) -> None:
        self._cells, self._setting, self._separator = cells, file_settings.decimal, separator

    def parse_number(self, text: str) -> float:
        """Parse a number, with an optional currency, percent sign and thousands separators."""
        if isinstance(text, ExactText) or (text.isdecimal() and len(text) < 10):
            return float(text)
        digits = _strip_number_formatting(text)
        if mark := _detect_decimal_mark(digits) or self._infer_decimal_mark(text, digits):
            integer_part, _, fraction = digits.partition(mark)
            thousands_mark = "," if mark == "." else "."
            if _GROUPED[thousands_mark].fullmatch(integer_part.lstrip("-")):
                integer_part = integer_part.replace(thousands_mark, "")
            digits = f"{integer_part}.{fraction}" if fraction else integer_part
        if not re.fullmatch(r"-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", digits):
            raise ValueError(f"{quote_text(text)} is no number: write digits, such as 3 or 0.8")
        if not math.isfinite(number := float(digits)) or abs(number) > 1e12:
            raise ValueError(f"{quote_text(text)} is too large: write a smaller number")
        return number / 100 if text.endswith("%") else number

    def parse_amount(self, text: str) -> float:
        """Parse a non-negative number."""
        if (number := self.parse_number(text)) < 0:
            raise ValueError(f"{quote_text(text)} is below zero: write 0 or more")
        return abs(number)

    def parse_count(self, text: str) -> int:
        """Parse a non-negative integer."""
        if not (number := self.parse_amount(text)).is_integer():
            raise ValueError(f"{quote_text(text)} is no whole number: write one such as 2")
        return int(number)

    def _infer_decimal_mark(self, text: str, digits: str) -> str | None:
        """Return the decimal mark if `digits` is ambiguous, like 6,200, or else None.

        Raise ValueError if neither the setting nor the table's other numbers determine it.
        """
        if not re.fullmatch(r"-?\d+[.,]\d{3}", digits):
            return None
        if self._setting:
            return "." if self._setting == "point" else ","
        if len(self._observed_marks) == 1:
            return next(iter(self._observed_marks))
        if "," in digits and ("$" in text or not (self._observed_marks or self._separator == ";")):
            return "."
        small, large = digits.replace(",", "."), re.sub("[.,]", "", digits)
        raise ValueError(
            f"{quote_text(text)} could be {float(small):g} or {large}: "
            "write it without a thousands mark, "
            'or set decimal = "point" or "comma" in [files]'
        )

    @cached_property
    def _observed_marks(self) -> set[str]:
        text_cells = {
            _strip_number_formatting(cell)
            for cell in self._cells
            if not isinstance(cell, ExactText)
        }
        numbers = (cell for cell in text_cells if re.fullmatch(r"\d+([.,]\d{3})*([.,]\d+)?", cell))
        return {mark for cell in numbers if (mark := _detect_decimal_mark(cell))}


def _strip_number_formatting(text: str) -> str:
    """Strip a number of its currency, percent sign, accountant's brackets and spaces."""
    normalized = unicodedata.normalize("NFKC", text).replace("−", "-")
    stripped = re.sub(r"^\+|US\$|USD|[$€£]|%$", "", normalized).strip()
    stripped = re.sub(r"^\((.*)\)$", r"-\1", stripped)
    return re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", stripped)


def _detect_decimal_mark(digits: str) -> str | None:
    """Return the decimal mark if `digits` alone determines it, or else None."""
    marks = re.findall("[.,]", digits)
    if len(set(marks)) == 2:
        return str(marks[-1])
    if len(marks) > 1:
        return "," if marks[0] == "." else "."
    return marks[0] if marks and not _GROUPED[marks[0]].fullmatch(digits.lstrip("-")) else None
