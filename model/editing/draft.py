"""A chief's draft: a base schedule, its edit history and its locked cells."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, reduce
from typing import NamedTuple

from radshift.model.schedule import Assignment, Schedule

Assignments = frozenset[Assignment]

MAX_UNDO_DEPTH = 200


class CellLock(NamedTuple):
    """A cell that the solver must not change: a duty's day, or else a person's."""

    day: date
    duty: str = ""
    name: str = ""


class DraftEdit(NamedTuple):
    """One edit, which is undone as a whole."""

    add: Assignments = frozenset()
    remove: Assignments = frozenset()
    lock: frozenset[CellLock] = frozenset()
    unlock: frozenset[CellLock] = frozenset()
    by_solver: bool = False
    days_off: frozenset[CellLock] = frozenset()  # person-days that were cleared, blank ones too

    @property
    def is_empty(self) -> bool:
        return not (self.add or self.remove or self.lock or self.unlock or self.days_off)

    def compose(self, later: "DraftEdit") -> "DraftEdit":
        """Return one edit with the effect of this one followed by `later`."""
        return DraftEdit(
            (self.add - later.remove) | (later.add - self.remove),
            (self.remove - later.add) | (later.remove - self.add),
            (self.lock - later.unlock) | (later.lock - self.unlock),
            (self.unlock - later.lock) | (later.unlock - self.lock),
            self.by_solver or later.by_solver,
            self.days_off | later.days_off,
        )

    def without_assignments(self, assignments: Assignments) -> "DraftEdit":
        return self._replace(add=self.add - assignments, remove=self.remove - assignments)


class MergeConflict(NamedTuple):
    """Edits of one day that were set aside, because the schedule changed after them."""

    add: Assignments
    remove: Assignments
    competing: Assignments = frozenset()  # published since, and in conflict with the edits

    @property
    def key(self) -> Assignment:
        return min(self.add | self.remove)


@dataclass(frozen=True)
class ScheduleDraft:
    """Edits of `base`. Each holds only what it really changes, so that it can be reversed."""

    base: Schedule
    undo_stack: tuple[DraftEdit, ...] = ()
    redo_stack: tuple[DraftEdit, ...] = ()  # the next to redo comes last
    conflicts: tuple[MergeConflict, ...] = ()

    @cached_property
    def net_edit(self) -> DraftEdit:
        """The composition of all edits in `undo_stack`."""
        add: set[Assignment] = set()
        remove: set[Assignment] = set()
        locks: set[CellLock] = set()
        for edit in self.undo_stack:
            restored, dropped = edit.add & remove, edit.remove & add
            add ^= (edit.add - restored) | dropped
            remove ^= (edit.remove - dropped) | restored
            locks ^= edit.lock | edit.unlock
        days_off = frozenset(cell for edit in self.undo_stack for cell in edit.days_off)
        return DraftEdit(frozenset(add), frozenset(remove), frozenset(locks), days_off=days_off)

    @cached_property
    def schedule(self) -> Schedule:
        return self.base.edited(self.net_edit.add, self.net_edit.remove)

    @property
    def manual_edit(self) -> DraftEdit:
        """The part of `net_edit` that the chief made, and not the solver."""
        solved: set[Assignment] = set()
        for edit in self.undo_stack:
            touched = edit.add | edit.remove
            (solved.update if edit.by_solver else solved.difference_update)(touched)
        return self.net_edit.without_assignments(frozenset(solved))

    def apply_edit(self, edit: DraftEdit) -> "ScheduleDraft":
        """Return the draft after `edit`. An edit that changes nothing is not recorded."""
        assignments, locks = self.schedule.assignments, self.net_edit.lock
        edit = edit._replace(
            add=edit.add - assignments,
            remove=(edit.remove & assignments) - edit.add,
            lock=edit.lock - locks,
            unlock=(edit.unlock & locks) - edit.lock,
            days_off=edit.days_off - self.net_edit.days_off,
        )
        if edit.is_empty:
            return self
        undo_stack = (*self.undo_stack, edit)
        if len(undo_stack) > MAX_UNDO_DEPTH:
            undo_stack = (undo_stack[0].compose(undo_stack[1]), *undo_stack[2:])
        return replace(self, undo_stack=undo_stack, redo_stack=())

    def combine(self, other: "ScheduleDraft") -> "ScheduleDraft":
        """Return this draft followed by the steps and conflicts of `other`, of the same base."""
        combined = reduce(ScheduleDraft.apply_edit, other.undo_stack, self)
        return replace(combined, conflicts=(*self.conflicts, *other.conflicts))

    def undo(self) -> "ScheduleDraft":
        return replace(
            self, undo_stack=self.undo_stack[:-1], redo_stack=self.redo_stack + self.undo_stack[-1:]
        )

    def redo(self) -> "ScheduleDraft":
        return replace(
            self, undo_stack=self.undo_stack + self.redo_stack[-1:], redo_stack=self.redo_stack[:-1]
        )

    def resolve_conflicts(
        self, conflicts: Iterable[MergeConflict], *, reapply: bool
    ) -> "ScheduleDraft":
        """Return the draft without `conflicts`, whose edits are applied if `reapply` is true."""
        draft = self
        for conflict in conflicts:
            if reapply:
                draft = draft.apply_edit(
                    DraftEdit(conflict.add, conflict.remove | conflict.competing)
                )
            draft = replace(draft, conflicts=tuple(c for c in draft.conflicts if c != conflict))
        return draft
