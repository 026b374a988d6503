"""The stored form of a draft's steps and conflicts: compressed JSON with ids for names."""

import json
import zlib
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from radshift.model.department.calendar import DAY
from radshift.model.editing.draft import (
    Assignments,
    CellLock,
    DraftEdit,
    MergeConflict,
    ScheduleDraft,
)
from radshift.model.schedule import Assignment, Schedule

_NO_PERSON_ID = 0  # in the lock of a duty's day


def pack_edits(draft: ScheduleDraft, ids: Mapping[str, int], duty_keys: Mapping[str, str]) -> bytes:
    """Return the stored form of all of a draft but its base."""

    def encode_cells(cells: Iterable[tuple[date, str, str]]) -> list[tuple[int, str, int]]:
        start = draft.base.start
        return [
            ((day - start).days, duty_keys[duty], ids[n] if n else _NO_PERSON_ID)
            for day, duty, n in cells
        ]

    def encode_step(edit: DraftEdit) -> list[object]:
        return [*map(encode_cells, edit[:4]), edit.by_solver, encode_cells(edit.days_off)]

    document = {
        "done": [encode_step(edit) for edit in draft.undo_stack],
        "undone": [encode_step(edit) for edit in draft.redo_stack],
        "conflicts": [[encode_cells(part) for part in conflict] for conflict in draft.conflicts],
    }
    return zlib.compress(json.dumps(document, separators=(",", ":")).encode(), 1)


def count_steps(data: bytes) -> int:
    """Return the size of the undo stack in `data`, the result of `pack_edits`."""
    return len(json.loads(zlib.decompress(data))["done"])


def unpack_edits(
    data: bytes, base: Schedule, names: Mapping[int, str], duty_names: Mapping[str, str]
) -> ScheduleDraft:
    """Reads a draft of `base`, under the names that its people and duties have now."""
    document = json.loads(zlib.decompress(data))

    def decode_assignments(cells: list[Any]) -> Assignments:
        return frozenset(
            Assignment(base.start + n * DAY, duty_names[d], names[id]) for n, d, id in cells
        )

    def decode_locks(cells: list[Any]) -> frozenset[CellLock]:
        return frozenset(
            CellLock(base.start + n * DAY, duty_names[d], names.get(id, "")) for n, d, id in cells
        )

    def decode_steps(key: str) -> tuple[DraftEdit, ...]:
        return tuple(
            DraftEdit(
                decode_assignments(add),
                decode_assignments(remove),
                decode_locks(lock),
                decode_locks(unlock),
                by_solver,
                *map(decode_locks, days_off),
            )
            # Release 0.2.0 stored no `days_off`.
            for add, remove, lock, unlock, by_solver, *days_off in document[key]
        )

    conflicts = tuple(
        MergeConflict(*map(decode_assignments, parts)) for parts in document["conflicts"]
    )
    return ScheduleDraft(base, decode_steps("done"), decode_steps("undone"), conflicts)
