"""Numbers, hours and periods as pages and workbooks write them."""

import re
from datetime import date, time


def format_number(value: float, digits: int = 1, keep_zeros: bool = False) -> str:
    """Format `value` as 1,250 or 3.5. Trailing zeros are dropped unless `keep_zeros` is set."""
    text = f"{round(value, digits) + 0.0:,.{digits}f}".replace("-", "−")
    return text.rstrip("0").rstrip(".") if digits and not keep_zeros else text


def format_signed(value: float, digits: int = 1) -> str:
    """Format a number as +3.0 or −0.4, always with its decimals so that a column lines up."""
    sign = "" if round(value, digits) == 0 else "+" if value > 0 else "−"
    return f"{sign}{abs(value):,.{digits}f}"


def format_quantity(number: float, singular: str, plural: str = "") -> str:
    """Format a number with its noun, in the singular or the plural."""
    return f"{format_number(number)} {singular if number == 1 else plural or singular + 's'}"


def format_time_range(start: time, end: time) -> str:
    return f"{start:%H:%M}–{end:%H:%M}"


def format_period(first: date, last: date) -> str:
    end = f"{last:%b} {last.day}, {last.year}"
    if first == last:
        return end
    return f"{first:%b} {first.day}{'' if first.year == last.year else f', {first.year}'} to {end}"


def extract_phone_number(phone: str) -> str:
    """Return the first number in a text for a tel: link, without any extension or second one."""
    number = re.search(r"\+?\(?\d[\d ().-]*", phone)
    return re.sub(r"[^\d+]", "", number[0]) if number else ""
