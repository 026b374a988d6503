"""Detects the annotations around a schedule's cells: half days, counts, notes and legends."""

import re
from collections.abc import Collection, Sequence
from datetime import time

from radshift.config.importers.day_labels import parse_title
from radshift.config.importers.entries import Hours
from radshift.config.io.calendar_words import match_weekdays
from radshift.config.io.headers import is_header
from radshift.config.io.words import build_key_set, normalize_key

MORNING, AFTERNOON = (time(8), time(12)), (time(13), time(17))
_HALVES = dict.fromkeys(
    build_key_set("am,morning,vormittag,vm,matin,mattina"), MORNING
) | dict.fromkeys(build_key_set("pm,afternoon,nachmittag,nm,apres-midi,pomeriggio"), AFTERNOON)
_NOTES = build_key_set(
    "notes,note,comments,comment,remarks,week,wk,kw,month,day of week,weekday,phone,pager,"
    "bemerkung,bemerkungen,remarques,notas,observaciones"
)
_LEGEND = build_key_set(
    "legend,key,legende,leyenda,phone numbers,contacts,staff list,abbreviations,tags"
)
_STAMP = re.compile(
    r"(?i)\W*(last |date |report )?"
    r"(printed|exported|generated|created|updated|revised|modified|published|run|as of|stand)\b"
)


def parse_half_day(text: str) -> Hours | None:
    """Return the default hours of `text` such as "AM" or "PM", or None for any other text."""
    return _HALVES.get(normalize_key(text.strip("()")))


def is_numeric(texts: Collection[str]) -> bool:
    """Return whether most of `texts` contain no letter, like counts and phone numbers."""
    return sum(not re.search(r"[^\W\d]", text) for text in texts) > len(texts) / 2


def is_note_heading(text: str) -> bool:
    return normalize_key(text) in _NOTES or normalize_key(re.split(r" ?[/&(]", text)[0]) in _NOTES


def is_timestamp(text: str) -> bool:
    """Return whether `text` gives the file's creation date, such as "Printed 3/1/2027"."""
    return bool(_STAMP.match(text) and parse_title(text).day)


def is_appendix_header(cells: Sequence[str]) -> bool:
    """Return whether `cells` is the header of a legend or a staff list after a schedule."""
    filled = list(dict.fromkeys(filter(None, cells)))
    if filled and normalize_key(filled[0].partition(":")[0]) in _LEGEND:
        return True
    return (
        sum(map(is_header, filled)) > 1
        and any(
            is_header(text, column)
            for text in filled
            for column in ("Last name", "Aliases", "Email")
        )
        and not any(is_header(text, "Duty") or normalize_key(text) == "first" for text in filled)
    )


def parse_weekday_sequence(texts: Sequence[str]) -> list[frozenset[int]] | None:
    """Return the possible weekdays of each of `texts`, or None if they are not weekdays."""
    weekday_sets = [match_weekdays(text) for text in texts]
    filled = sum(map(bool, texts))
    matches = [weekdays for weekdays in weekday_sets if weekdays]
    is_varied = len(set(matches)) >= min(3, filled) or all(len(text) > 5 for text in texts if text)
    return weekday_sets if matches and len(matches) == filled and is_varied else None
