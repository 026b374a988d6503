"""Compiles one person's short-range rows into a layered automaton, as for a regular constraint.

There is a layer for each day. A node is the slack left in each row that is still open, clamped to
what the row's remaining days can use. Following an arc then prices every run, rest and sequence
rule in one look-up. Equal layers are built once and shared between days and people, which keeps the
graph in the cache.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from radshift.model.engine.search.options import DayOptions, UnsupportedProblemError
from radshift.model.engine.search.resolved_rows import ResolvedRows, hash_columns
from radshift.model.rules.formulation.linear import Floats, Ints
from radshift.model.rules.formulation.program import expand_indexed_ranges


@dataclass(frozen=True)
class AutomatonParams:
    """The size beyond which an automaton is rebuilt from shorter rows."""

    max_nodes: int = 3_000  # in a layer
    max_work: float = 1.5e9  # elements of all the layers' arrays


PARAMS = AutomatonParams()
Int32s = NDArray[np.int32]


class Automaton(NamedTuple):
    """The layers of all people.

    An arc's index is `layer[person, day] + node * letter_counts[person] + letter`.
    """

    letter: Int32s  # by person and option; options that no row tells apart share one
    letter_counts: Int32s
    layer: Ints
    node_counts: Int32s  # how many, by person and day
    target: Int32s  # by arc; -1 where a hard rule forbids it
    cost: Floats
    flags: Int32s  # bits of the rows that report being exceeded, instead of having a cost


class LocalRows(NamedTuple):
    """Rows that keep a sum at or below a bound. Excess costs the weight, which may be infinite."""

    table: ResolvedRows
    bound: Floats
    weight: Floats
    flag: Ints


class _Layer(NamedTuple):
    offset: int
    next_node_set: int  # the id of the next day's nodes


def compile_automaton(rows: LocalRows, options: DayOptions) -> Automaton:
    """Build the automaton of these rows, or raise UnsuitableError if it grows too large."""
    return _AutomatonBuilder(rows, options).build()


class _AutomatonBuilder:
    def __init__(self, rows: LocalRows, options: DayOptions):
        self.options = options
        table = rows.table
        first, last = table.compute_extent(table.day)
        person = table.person[table.starts[:-1]]
        terms = table.reduce(
            np.add, hash_columns(table.measure, table.coef, table.day - first[table.row])
        )
        shape = hash_columns(terms, rows.bound, rows.weight, rows.flag)
        order = np.lexsort((shape, first, person))
        self.rows = LocalRows(table[order], rows.bound[order], rows.weight[order], rows.flag[order])
        self.first, self.last = first[order], last[order]

        people, self.day_count, _ = options.allowed.shape
        self.max_span = int((last - first).max(initial=0))
        self.opening = np.searchsorted(
            person[order] * self.day_count + self.first, np.arange(people * self.day_count + 1)
        )
        # Two days are alike if the same shapes of row are open, each as far along.
        row, day = expand_indexed_ranges(first, last + 1)
        self.signature = np.zeros((people, self.day_count), dtype=np.uint64)
        np.add.at(self.signature, (person[row], day), hash_columns(shape[row], day - first[row]))

        read = options.values[np.unique(table.measure)]
        _, self.example, self.kind = np.unique(read, axis=1, return_index=True, return_inverse=True)
        self.node_sets: list[NDArray[np.float32]] = [np.zeros((1, 0), dtype=np.float32)]
        self.node_set_ids: dict[bytes, int] = {}
        self.arcs: list[tuple[Ints, Floats, Ints]] = []
        self.size = self.work = 0

    def build(self) -> Automaton:
        letter = np.zeros(self.options.pattern.shape, dtype=np.int32)
        letters = np.zeros(len(letter), dtype=np.int32)
        offsets = np.zeros(self.signature.shape, dtype=np.int64)
        nodes = np.ones((len(letter), self.day_count + 1), dtype=np.int32)
        layers: dict[tuple[bytes, int, int], _Layer] = {}
        for person, patterns in enumerate(self.options.pattern):
            kinds, letter[person] = np.unique(self.kind.ravel()[patterns], return_inverse=True)
            letters[person], alphabet, node_set = len(kinds), kinds.tobytes(), 0
            for day, signature in enumerate(self.signature[person].tolist()):
                key = alphabet, signature, node_set
                if key not in layers:
                    layers[key] = self._add_layer(person, day, self.example[kinds], node_set)
                nodes[person, day] = len(self.node_sets[node_set])
                offsets[person, day], node_set = layers[key]
        target, cost, flags = (np.concatenate(column) for column in zip(*self.arcs, strict=True))
        return Automaton(
            letter, letters, offsets, nodes, target.astype(np.int32), cost, flags.astype(np.int32)
        )

    def _add_layer(self, person: int, day: int, alphabet: Ints, node_set: int) -> _Layer:
        """Add the arcs that leave one day's nodes, and find the next day's nodes."""
        cell = person * self.day_count + day
        near = np.arange(self.opening[cell - min(day, self.max_span)], self.opening[cell + 1])
        rows = near[self.last[near] >= day]
        today, min_later, max_later = self._compute_contributions(rows, day, alphabet)
        still_open = self.last[rows] > day
        # A flag is read on its row's last day, even where it is certain before.
        min_later = np.where(
            still_open & (self.rows.flag[rows] > 0), np.minimum(min_later, -1), min_later
        )

        carried = self.node_sets[node_set]
        slack = np.empty((len(carried), len(rows)), dtype=np.float32)
        slack[:, : carried.shape[1]] = carried
        slack[:, carried.shape[1] :] = self.rows.bound[rows[carried.shape[1] :]]
        slack = (slack[:, None, :] - today.T).reshape(len(carried) * len(alphabet), len(rows))
        self.work += slack.size

        excess = min_later - slack
        exceeded = excess > 1e-4
        weight = self.rows.weight[rows]
        hard = np.isinf(weight)
        cost = (excess * exceeded) @ np.where(hard, 0, weight)
        flagged = np.flatnonzero(self.rows.flag[rows])
        flags = exceeded[:, flagged] @ self.rows.flag[rows[flagged]]
        possible = ~exceeded[:, hard].any(axis=1)

        after = np.clip(slack[possible], min_later, max_later)[:, still_open].round(3)
        keys = (after + 0.0).view(np.uint32) @ hash_columns(np.arange(after.shape[1]))
        keys, example, reached = np.unique(keys, return_index=True, return_inverse=True)
        if not 0 < len(keys) <= PARAMS.max_nodes or self.work > PARAMS.max_work:
            raise UnsupportedProblemError
        target = np.full(len(slack), -1)
        target[possible] = reached
        name = keys.tobytes() + after.shape[1].to_bytes(4)
        following = self.node_set_ids.setdefault(name, len(self.node_sets))
        if following == len(self.node_sets):
            self.node_sets.append(after[example])
        self.arcs.append((target, cost, flags))
        self.size += len(target)
        return _Layer(self.size - len(target), following)

    def _compute_contributions(
        self, rows: Ints, day: int, alphabet: Ints
    ) -> tuple[NDArray[np.float32], ...]:
        """Return what each letter adds to each row on `day`, and the range of later days."""
        table = self.rows.table
        row, term = expand_indexed_ranges(table.starts[rows], table.starts[rows + 1])
        day_offset = table.day[term] - day
        row, term, day_offset = (
            row[day_offset >= 0],
            term[day_offset >= 0],
            day_offset[day_offset >= 0],
        )
        added = np.zeros((len(rows), self.max_span + 1, len(alphabet)), dtype=np.float32)
        values = self.options.values[table.measure[term][:, None], alphabet]
        np.add.at(added, (row, day_offset), (values * table.coef[term][:, None]).astype(np.float32))
        later = added[:, 1:]
        return added[:, 0], later.min(axis=2).sum(axis=1), later.max(axis=2).sum(axis=1)
