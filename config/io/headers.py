"""The standard columns and their accepted header spellings."""

from collections.abc import Sequence

from radshift.config.io.words import build_key_set, normalize_key

NAME_PARTS = ("First name", "Last name")
_NAME_PREFIXES = ("", "staff", "employee", "provider", "physician", "user", "legal")


def _build_name_spellings(spellings: str) -> frozenset[str]:
    return frozenset(
        prefix + part for prefix in _NAME_PREFIXES for part in build_key_set(spellings)
    )


SPELLINGS = {
    "Name": build_key_set(
        "name,names,full name,staff,staff name,staff member,person,employee,employee name,"
        "provider,provider name,physician,physician name,radiologist,technologist,doctor"
    ),
    "First name": _build_name_spellings(
        "first name,first names,given name,given names,forename,fname,first"
    ),
    "Last name": _build_name_spellings("last name,surname,family name,lname,last"),
    "Email": build_key_set("email,email address,mail,work email"),
    "Role": build_key_set("role,roles"),
    "FTE": build_key_set("fte,fte %,% fte"),
    "Groups": build_key_set("groups,group"),
    "Skills": build_key_set("skills,skill"),
    "Aliases": build_key_set("aliases,alias,initials,abbreviation,also known as"),
    "Start": build_key_set("start,start date,starts,start time"),
    "End": build_key_set("end,end date,ends,end time"),
    "From": build_key_set("from,from date,start,start date,first day,date"),
    "To": build_key_set("to,to date,end,end date,last day,until,through"),
    "Kind": build_key_set("kind,type,request,request type"),
    "Duty": build_key_set("duty,duties,task,task name,shift,shift name,assignment"),
    "Weight": build_key_set("weight"),
    "Every": build_key_set("every,every week on"),
    "Time of day": build_key_set("time of day,part of day,half day"),
    "Date": build_key_set("date,dates,shift date,schedule date"),
    "Day": build_key_set("day,weekday,day of week,dow"),
    "Need": build_key_set("need,needed"),
    "Max": build_key_set("max,maximum"),
    "Gap penalty": build_key_set("gap penalty"),
    "Extra penalty": build_key_set("extra penalty"),
    "Revenue": build_key_set("revenue,amount,dollars"),
    "Scanner": build_key_set("scanner"),
    "Time": build_key_set("time"),
    "Category": build_key_set("category"),
    "Technologists": build_key_set("number of technologists,technologists,crew size"),
}
_ALL_SPELLINGS = frozenset().union(*SPELLINGS.values())
# Only tables of bids have these, so elsewhere they are ordinary column names.
SPELLINGS |= {
    "Rank": build_key_set("rank,choice,preference,priority"),
    "Granted": build_key_set("granted"),
}


def is_header(text: str, column: str | None = None) -> bool:
    """Return whether `text` is a header of `column`, or of any standard column if that is None.

    A remark in parentheses may follow.
    """
    return normalize_key(text.partition(" (")[0]) in (
        SPELLINGS[column] if column else _ALL_SPELLINGS
    )


def has_header(cells: Sequence[str], column: str) -> bool:
    """Return whether `cells` has a header of `column`. First and last name count as Name."""
    return any(is_header(cell, column) for cell in cells) or (
        column == "Name" and all(has_header(cells, part) for part in NAME_PARTS)
    )
