"""Recognizes roster terms for leave, restrictions, open positions and locums."""

import re
from enum import Enum, auto

from radshift.config.io.settings import FileSettings
from radshift.config.io.words import build_key_set, normalize_key, split_words

_LEAVE = build_key_set(
    "leave,on leave,annual leave,a/l,vac,vaca,vacation,pto,cme,tdy,loa,fmla,away,out,sick,"
    "holiday,hol,conference,conf,unavailable,not available,time off,maternity,paternity,"
    "parental leave,sabbatical,jury duty,out of office,ooo,post call,comp day,personal day,"
    "off,day off,not working,do not schedule,do not call,no work,rdo,"
    "excused,absent,absence,ill,illness,urlaub,krank,frei,fortbildung,elternzeit,abwesend,conge,"
    "conges,vacances,maladie,repos,vacaciones,libre,descanso,ferie,malattia,riposo,ferias,folga,"
    "vakantie,verlof,ziek,vrij,urlop,ledig"
)
_REST = re.compile(
    r"(home |day )?(post ?(call|nights?|shift|24h?)|rest|recovery|sleep)( (day|off|day off|rest))?"
    r"|off post ?call|dienstfrei|frei nach dienst|repos de (garde|securite)|saliente|smonto"
)
_REQUEST_WORDS = build_key_set("req,request,requested,wish,pref,preference,please")
# A phrase with one of these words is leave, unless it has one of `_SUBSTITUTION_WORDS`.
_UNAMBIGUOUS_LEAVE_WORDS = build_key_set(
    "vacation,leave,pto,fmla,loa,sabbatical,bereavement,unavailable,urlaub,vacaciones"
)
_SUBSTITUTION_WORDS = build_key_set(
    "cover,covering,coverage,relief,backup,float,fill,call,shift,for"
)
# These also occur in the names of duties, as in "Off site" and "Holiday call".
_AMBIGUOUS_LEAVE_WORDS = build_key_set("off,vac,vaca,cme,tdy,away,out,sick,maternity,paternity")
_QUALIFIERS = build_key_set(
    "all,allday,full,whole,half,day,days,week,weekend,time,am,pm,morning,afternoon,request,"
    "requested,req,approved,scheduled,regular,paid,unpaid,personal,comp,post,call,postcall,holiday"
)
_OFF = build_key_set("off,day off,off day,d/o,none,nil,n/a,nwd,-,--,–,—")
_RESTRICTION = re.compile(r"(?i)(?:no|not on|not for|avoid)[ _-]+([^\W\d].*)")
_LIST_SEPARATOR = re.compile(r"[;,/&+|]|\band\b")

_OPEN = build_key_set("open,open shift,open slot,uncovered,gap,unfilled,unassigned,vacant,tbd,tba")
_NOBODY = build_key_set("closed,none,n/a,-,--,–,—")
_OUTSIDE_HELP = build_key_set(
    "locum,locums,moonlighter,moonlighters,agency,telerad,teleradiology,nighthawk"
)


class Marker(Enum):
    """What a task means where it is no duty."""

    LEAVE = auto()
    REST = auto()  # such as "Post call"
    RESTRICTION = auto()  # such as "No nights"
    IGNORED = auto()


def classify_task(task: str, file_settings: FileSettings, off_is_leave: bool) -> Marker | None:
    """Return the marker that the words of `task` indicate, or None for a duty."""
    if _REST.fullmatch(" ".join(split_words(task))):
        return Marker.REST
    task = re.sub(r"(?i)^off \(.*\)$", "off", task)
    if normalize_key(task) in _OFF and not off_is_leave:
        return Marker.IGNORED
    if is_leave(task, file_settings):
        return Marker.LEAVE
    if parse_restriction(task):
        return Marker.RESTRICTION
    return Marker.IGNORED if is_off(task) else None


def is_leave(text: str, file_settings: FileSettings) -> bool:
    """Return whether `text` is a built-in leave term or in `file_settings.leave_codes`."""
    if normalize_key(text).removesuffix("allday") in _LEAVE or normalize_key(text) in map(
        normalize_key, file_settings.leave_codes
    ):
        return True
    if _LIST_SEPARATOR.search(text):
        return False
    words = set(split_words(text))
    if words & _UNAMBIGUOUS_LEAVE_WORDS:
        return not words & _SUBSTITUTION_WORDS
    if "call" in words and "off" not in words:  # "Sick call" is a duty, "Off post call" is not
        return False
    return (
        bool(words & _AMBIGUOUS_LEAVE_WORDS)
        and words <= _AMBIGUOUS_LEAVE_WORDS | _QUALIFIERS | _LEAVE
    )


def is_off(text: str) -> bool:
    """Return whether `text` is "off" or a dash, which can replace an empty cell."""
    return normalize_key(text).removesuffix("allday") in _OFF


def parse_restriction(task: str) -> list[str]:
    """Return the words that `task` forbids, such as ["late", "call"] for "No late call", or []."""
    match = None if _LIST_SEPARATOR.search(task) else _RESTRICTION.fullmatch(task)
    return [w for w in split_words(match[1]) if w not in _REQUEST_WORDS] if match else []


def find_restriction(task: str) -> list[str]:
    """Return the words that `task` forbids, also after a prefix such as "Resident", or []."""
    return parse_restriction(task) or parse_restriction(task.partition(" ")[2])


def is_substitution(word: str) -> bool:
    """Return whether `word` makes leave a duty, as "cover" does in "Vacation cover"."""
    return word in _SUBSTITUTION_WORDS


def is_open(text: str) -> bool:
    """Return whether `text` is a placeholder for an open position, such as "TBD"."""
    return normalize_key(normalize_placeholder(text)) in _OPEN


def is_gap(text: str) -> bool:
    """Return whether `text` is a placeholder for an open or a closed position."""
    return normalize_key(text) in _NOBODY or is_open(text)


def is_outside_help(name: str) -> bool:
    """Return whether `name` denotes a locum, an agency or a teleradiology service."""
    return not _OUTSIDE_HELP.isdisjoint(split_words(name))


def normalize_placeholder(name: str) -> str:
    """Shorten "OPEN, OPEN" to "OPEN", as exports fill both name parts. Other names are kept."""
    parts = re.split(r",? ", name)
    is_doubled = len(parts) == 2 and normalize_key(parts[0]) == normalize_key(parts[1])
    return parts[0] if is_doubled and normalize_key(parts[0]) in _OPEN | _OUTSIDE_HELP else name
