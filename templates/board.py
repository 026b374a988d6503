"""What the board shows. It has no field that could hold leave, illness or revenue."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from radshift.templates.cells import get_collation_key


class Contact(NamedTuple):
    """Someone to call, and the time for which they are on. Times are on the department's clock."""

    name: str
    phone: str
    start: datetime
    end: datetime


class BoardShift(NamedTuple):
    """One day's run of a duty."""

    start: datetime
    end: datetime
    people: Sequence[Contact]
    open_position_count: int


class BoardRow(NamedTuple):
    """One duty: who is on it, who is next, and who is backup, in the order to call them."""

    duty: str
    tags: Sequence[str]
    has_hours: bool
    now: BoardShift | None
    next: BoardShift | None
    backup: Sequence[Contact]

    @property
    def search_text(self) -> str:
        """All that a search may match, without case or accents."""
        assignees = [
            contact for shift in (self.now, self.next) if shift for contact in shift.people
        ]
        people = (f"{contact.name} {contact.phone}" for contact in (*assignees, *self.backup))
        return get_collation_key(" ".join([self.duty, *self.tags, *people]))

    def matches(self, search: str) -> bool:
        return all(word in self.search_text for word in get_collation_key(search).split())


class Board(NamedTuple):
    """A department at an instant."""

    department: str
    at: datetime
    is_published: bool  # the instant's day has a schedule
    rows: Sequence[BoardRow]
    hides_phones: bool = False


def encode_board(board: Board, search: str = "") -> dict[str, object]:
    """Return the board for paging systems. docs/desk.md lists the keys, which never change."""
    return {
        "format": 1,
        "department": board.department,
        "timezone": str(board.at.tzinfo),
        "at": board.at.isoformat(timespec="seconds"),
        "published": board.is_published,
        "duties": [
            {
                "duty": row.duty,
                "tags": list(row.tags),
                "now": row.now and _encode_shift(row.now),
                "next": row.next and _encode_shift(row.next),
                "backup": list(map(_encode_contact, row.backup)),
            }
            for row in board.rows
            if row.matches(search)
        ],
    }


def _encode_shift(shift: BoardShift) -> dict[str, object]:
    people = list(map(_encode_contact, shift.people))
    return {**_encode_times(shift), "people": people, "open_places": shift.open_position_count}


def _encode_contact(contact: Contact) -> dict[str, object]:
    return {"name": contact.name, "phone": contact.phone or None, **_encode_times(contact)}


def _encode_times(span: BoardShift | Contact) -> dict[str, str]:
    return {"start": span.start.isoformat(), "end": span.end.isoformat()}
