"""Enumerates each person's options for a day: the sets of duties that go together."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np

from radshift.model.rules.formulation.cells import Cells, DutySets
from radshift.model.rules.formulation.linear import Bools, DayFlag, Floats, Ints
from radshift.model.rules.formulation.program import LinearProgram, expand_indexed_ranges
from radshift.model.schedule import NO_DUTIES, Schedule

_MAX_ENTRIES = 60_000_000  # of a table of people by days by options, to fit in memory
_MAX_ENTRIES_PER_CHOICE = 16  # of that table, above which LNS replaces the compiled search


class UnsupportedProblemError(Exception):
    """The problem has a structure or size that the compiled search does not support."""


@dataclass(frozen=True)
class DayOptions:
    """What each person may work on each day. Option 0 is a day off.

    Options are numbered for each person, and patterns number the same sets for everyone. Days count
    from the first that may change.
    """

    program: LinearProgram
    first_column: int
    patterns: list[frozenset[str]]
    pattern: Ints  # by person and option
    allowed: Bools  # by person, day and option
    values: Floats  # by measure and pattern

    @staticmethod
    def from_program(program: LinearProgram) -> "DayOptions":
        """Enumerate the options, or raise UnsuitableError if there are none or too many."""
        cells = program.cells
        live = np.flatnonzero(cells.day_flags & DayFlag.MUTABLE)
        free = cells.free[:, live]
        if not free.any():
            raise UnsupportedProblemError
        max_width = _MAX_ENTRIES // free.size
        companions, patterns = (
            cells.problem.department.compatible_duties,
            DutySets(cells.sets.column),
        )
        patterns_by_set = {
            set_id: [
                patterns.get_id(duties)
                for duties in islice(
                    _iterate_compatible_sets(sorted(cells.sets.sets[set_id]), companions),
                    max_width + 1,
                )
            ]
            for set_id in np.unique(free).tolist()
        }
        patterns_by_person = [
            np.unique(np.concatenate([patterns_by_set[i] for i in np.unique(sequence)]))
            for sequence in free
        ]
        width = max(map(len, patterns_by_person))
        if width > max_width or len(patterns.sets) * len(program.measures) > _MAX_ENTRIES:
            raise UnsupportedProblemError
        pattern = np.zeros((len(patterns_by_person), width), dtype=np.int64)
        allowed = np.zeros((*free.shape, width), dtype=bool)
        for person, ids in enumerate(patterns_by_person):
            pattern[person, : len(ids)] = ids
            for set_id in np.unique(free[person]):
                allowed[person, free[person] == set_id, : len(ids)] = np.isin(
                    ids, patterns_by_set[set_id]
                )

        values = program.weights @ patterns.build_membership_mask().T
        is_disjunction = program.spans > 0
        values[is_disjunction] = values[is_disjunction] > 0
        return DayOptions(program, int(live[0]), patterns.sets, pattern, allowed, values)

    def locate_terms(self, terms: Ints) -> tuple[Ints, Ints, Ints]:
        """Return the measure, person and day of each term."""
        table = self.program.cells.free
        measure, cell = np.divmod(terms, table.size)
        person, column = np.divmod(cell, table.shape[1])
        return measure, person, column - self.first_column

    def expand_terms(self, measure: Ints, person: Ints, day: Ints) -> tuple[Ints, Ints, Floats]:
        """List the allowed options on which terms are not 0, as (term's index, option, value)."""
        person_count = len(self.pattern)
        pairs, pair = np.unique(measure * person_count + person, return_inverse=True)
        table = self.values[(pairs // person_count)[:, None], self.pattern[pairs % person_count]]
        owners, options = np.nonzero(table)
        starts = np.searchsorted(owners, np.arange(len(pairs) + 1))
        index, offset = expand_indexed_ranges(starts[pair], starts[pair + 1])
        is_allowed = self.allowed[person[index], day[index], options[offset]]
        return (
            index[is_allowed],
            options[offset[is_allowed]],
            table[owners, options][offset[is_allowed]],
        )

    def decode_schedule(self, roster: np.typing.NDArray[np.int32]) -> Schedule:
        """Decode a roster, which holds an option for each person and day."""
        width = self.program.cells.free.shape[1]
        people, days = np.nonzero(roster)
        cells = people * width + days + self.first_column
        patterns = self.pattern[people, roster[people, days]]
        return self.program.cells.build_schedule(
            (cell, duty)
            for cell, pattern in zip(cells.tolist(), patterns.tolist(), strict=True)
            for duty in self.patterns[pattern]
        )


def has_many_options(cells: Cells) -> bool:
    """Return whether a table of people by days by options would be too large for its choices.

    It enumerates no more options than that limit allows, however many there are.
    """
    live_cell_count = len(cells.free) * int(np.count_nonzero(cells.day_flags & DayFlag.MUTABLE))
    max_entries = min(_MAX_ENTRIES_PER_CHOICE * int(cells.choice_counts.sum()), _MAX_ENTRIES)
    max_width = int(max_entries // max(live_cell_count, 1))
    companions = cells.problem.department.compatible_duties
    for set_ids in {frozenset(row) for row in cells.free.tolist()}:
        options: set[frozenset[str]] = set()
        for set_id in set_ids:
            subsets = _iterate_compatible_sets(sorted(cells.sets.sets[set_id]), companions)
            options.update(islice(subsets, max_width + 1))
        # Without combinations there is one option for each duty, which is never too many.
        if len(options) > max_width and max(map(len, options)) > 1:
            return True
    return False


def _iterate_compatible_sets(
    duties: list[str], companions: Mapping[str, frozenset[str]]
) -> Iterator[frozenset[str]]:
    """Yield every subset of these duties that one person may hold on one day."""
    yield NO_DUTIES
    for index, duty in enumerate(duties):
        later = [other for other in duties[index + 1 :] if other in companions[duty]]
        for rest in _iterate_compatible_sets(later, companions):
            yield rest | {duty}
