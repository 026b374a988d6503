"""The API with which a rule adds its constraints and costs to the linear program."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from radshift.model.department.staff import Person
from radshift.model.rules.checks import CheckedRule
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools, DayFlag, Floats, Ints, LinearExpression
from radshift.model.rules.formulation.program import (
    BalanceTerm,
    Constraints,
    LinearProgram,
    Measure,
    SparseSums,
    Term,
)
from radshift.model.score import Level

Penalty = tuple[ArrayLike, ArrayLike]  # levels and weights


class ConstraintBuilder:
    """Collects the rules' constraints and costs into a `LinearProgram`.

    Expressions are arrays of people by horizon days. A constraint that reads a day without a
    schedule is dropped.
    """

    def __init__(self, cells: Cells):
        self.cells = cells
        self.context = cells.context
        self.problem = cells.problem
        self.department = cells.problem.department
        self._person_index = self.department.person_indices
        self._measures: dict[Measure, int] = {}
        self._limits: list[Constraints] = []
        self._costs: list[list[SparseSums]] = [[] for _ in Level]
        self._balance_terms: list[BalanceTerm] = []
        self._offsets = np.zeros(len(Level))

    def get_day_columns(self, days: Iterable[date]) -> Ints:
        """Return the index of each of `days` in the horizon."""
        first = self.problem.horizon.days[0].toordinal()
        return np.array([day.toordinal() - first for day in days], dtype=np.int64)

    def get_rule_columns(self, rule: CheckedRule) -> Ints:
        """Return the horizon indices of the days that `rule` applies to."""
        return self.get_day_columns(rule.select_horizon_days(self.problem))

    def build_works(
        self, people: Sequence[Person], duties: Iterable[str], credited: bool = False
    ) -> LinearExpression:
        """Return a `people`-by-days expression that is 1 where a person has any of `duties`.

        With `credited`, a duty missed through absence counts as worked.
        """
        return self._build_expression(people, Measure.from_duties(duties), credited)

    def build_works_within(
        self, people: Sequence[Person], days: Sequence[Iterable[str]], credited: bool = False
    ) -> LinearExpression:
        """Return 1 at each day d where a person has a duty of `days[i]` on d + i, for any i."""
        return self._build_expression(people, Measure.from_daily_duties(days), credited)

    def build_weighted_sum(
        self, people: Sequence[Person], weights: Mapping[str, float], credited: bool = False
    ) -> LinearExpression:
        """Return a `people`-by-days expression: the sum of `weights` over the assigned duties."""
        return self._build_expression(people, Measure.from_weights(weights), credited)

    @cached_property
    def possible_assignees(self) -> Bools:
        """A people-by-duties mask of who has a duty on some day, or could be assigned it."""
        cells = self.cells
        duty_sets = np.zeros((len(cells.fixed), len(cells.members)), dtype=np.float32)
        for table in (cells.fixed, cells.free, cells.baseline):
            np.put_along_axis(duty_sets, table, 1, axis=1)
        return np.asarray(duty_sets @ cells.members > 0)

    def build_indicators(
        self,
        person_rows: Ints,
        duty_columns: Ints,
        day_columns: Ints,
        credited: bool = False,
        span: int = 0,
    ) -> LinearExpression:
        """Return 1 where a person has a duty on a day, for many duties in one array.

        The three index arrays refer to the department's people, its duties and the horizon, and
        broadcast to the shape of the result. `span` is 0 to match `build_weighted_sum`, or 1 to
        match `build_works`.
        """
        cells, duty_names = self.cells, list(self.department.duties_by_name)
        first_terms = np.zeros(len(duty_names), dtype=np.int64)
        for column in sorted(set(duty_columns.ravel().tolist())):
            first_terms[column] = self.register_measure(
                Measure.from_duties([duty_names[column]], span)
            )

        def get_indicators(table: Ints) -> Floats:
            return cells.members[table[person_rows, day_columns], duty_columns].astype(float)

        credit = get_indicators(cells.missed) if credited else 0
        terms = first_terms[duty_columns] + person_rows * cells.fixed.shape[1] + day_columns
        return LinearExpression(
            terms[..., None],
            get_indicators(cells.free)[..., None],
            get_indicators(cells.fixed) + credit,
            get_indicators(cells.baseline) + credit,
            np.broadcast_to(cells.day_flags[day_columns], terms.shape),
        )

    def build_sums(
        self, people: Sequence[Person], sums: Sequence[Sequence[Term]]
    ) -> LinearExpression:
        """Return a `people`-by-`sums` expression, for rules whose measure varies by day."""
        shape = len(sums), max(map(len, sums), default=0)
        columns, measure_indices, coefs = (
            np.zeros(shape, int),
            np.zeros(shape, int),
            np.zeros(shape),
        )
        measures = {Measure.from_weights({}): 0}  # which pads the shorter sums
        for row, terms in enumerate(sums):
            used_slice = row, slice(len(terms))
            columns[used_slice] = self.get_day_columns(term.day for term in terms)
            measure_indices[used_slice] = [
                measures.setdefault(term.measure, len(measures)) for term in terms
            ]
            coefs[used_slice] = [term.coef for term in terms]
        values = LinearExpression.stack(
            [self._build_expression(people, measure, False) for measure in measures]
        )
        return (values[:, columns, measure_indices] * coefs).sum(axis=2)

    def build_excused(self, people: Sequence[Person]) -> LinearExpression | None:
        """Return an expression that is at least 1 where a person is absent or substitutes.

        Return None if nobody is absent.
        """
        absence_days, duties_by_name = self.problem.credit.by_day, self.department.duties_by_name
        if not absence_days:
            return None
        vacated_by_day = [
            frozenset(a.duty for a in absence_days.get(day, ()) if a.duty in duties_by_name)
            for day in self.problem.horizon.days
        ]
        substitutes = self.build_works(people, ()) * 0
        for duties in filter(None, dict.fromkeys(vacated_by_day)):
            days = np.array([vacated == duties for vacated in vacated_by_day])
            substitutes = substitutes.replace_days(days, self.build_works(people, duties))
        is_absent: Bools = (
            self.cells.missed[[self._person_index[person.name] for person in people]] != 0
        )
        return substitutes + is_absent

    def add_constraints(
        self,
        rule: CheckedRule,
        expression: LinearExpression,
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        under: Penalty | None = None,
        over: Penalty | None = None,
        subject: str = "",
    ) -> int:
        """Constrain each element of `expression` to `low`..`high`, and return the row count.

        `under` and `over` override the penalty of `rule` on that side. A repair may leave a hard
        constraint as violated as it was, unless the event violated it. `subject` is the
        `RepairTarget` subject, if that is not a person.
        """
        shape, is_target = expression.shape, self._build_target_mask(rule, expression, subject)
        bounds, levels, weights = (np.empty((*shape, 2)) for _ in range(3))
        sides = (low, under, np.minimum, -np.inf), (high, over, np.maximum, np.inf)
        for side, (bound, penalty, widen, unbounded) in enumerate(sides):
            required_flag = (
                DayFlag.PERIOD if penalty or rule.penalty is not None else DayFlag.MUTABLE
            )
            if required_flag == DayFlag.MUTABLE and rule.is_inheritable and self.problem.is_repair:
                bound = np.where(is_target, bound, widen(bound, expression.baseline))
            # As plain numbers, since NumPy is slow to find out what an enum is.
            is_active = expression.day_flags & int(required_flag | DayFlag.UNKNOWN) == int(
                required_flag
            )
            bounds[..., side] = np.where(is_active, bound, unbounded) - expression.constant
            levels[..., side], weights[..., side] = penalty or self._get_default_penalty(
                rule, expression, is_target
            )

        is_variable, lows, highs = expression.coefs.any(axis=-1), bounds[..., 0], bounds[..., 1]
        if (is_violated := ~is_variable & ((lows > 0) | (highs < 0))).any():
            excess = np.maximum(bounds[is_violated] * [1, -1], 0).round(9) * weights[is_violated]
            np.add.at(self._offsets, levels[is_violated].astype(int).ravel(), excess.ravel())
        selected = is_variable & (np.isfinite(lows) | np.isfinite(highs))
        sums = _compress_expression(expression, selected)
        self._limits.append(
            Constraints(sums, bounds[selected], levels[selected].astype(int), weights[selected])
        )
        return sums.size

    def add_cost(self, expression: LinearExpression, level: Level = Level.COST) -> None:
        """Add every element of `expression` to the objective at `level`."""
        self._offsets[level] += expression.constant.sum()
        self._costs[level].append(
            _compress_expression(expression, np.ones(expression.shape, dtype=bool))
        )

    def add_max_cost(
        self, expressions: LinearExpression, weight: float, level: Level = Level.COST
    ) -> None:
        """Add `weight` times the maximum of `expressions` to the objective at `level`."""
        if (expressions.coefs != 0).any():
            sums = _compress_expression(expressions, np.ones(expressions.shape, dtype=bool))
            self._balance_terms.append(BalanceTerm(sums, expressions.constant, level, weight))
        elif expressions.constant.size:
            self._offsets[level] += weight * expressions.constant.max()

    def add_spread_constraint(
        self, rule: CheckedRule, totals: LinearExpression, spread: float
    ) -> None:
        """Require that no two of `totals` differ by more than `spread`."""
        level, weight = Level.COST, rule.penalty
        if weight is None:
            level, weight = Level.RELAXED if rule.is_relaxed(self.problem) else Level.HARD, 1
        sums = _compress_expression(totals, np.ones(totals.shape, dtype=bool))
        self._balance_terms.append(BalanceTerm(sums, totals.constant, level, weight, spread))

    def register_measure(self, measure: Measure) -> int:
        """Return the term index of `measure` for cell 0, registering the measure if it is new."""
        return self._measures.setdefault(measure, len(self._measures)) * self.cells.fixed.size

    def build_program(self) -> LinearProgram:
        """Return all constraints and costs added so far, as flat arrays."""
        limits = Constraints.concatenate(self._limits)
        level_sums = [SparseSums.concatenate(sums) for sums in self._costs]
        costs = SparseSums.concatenate(
            [SparseSums(np.array([0, len(s.terms)]), s.terms, s.coefs) for s in level_sums]
        )
        measures = list(self._measures)
        return LinearProgram(
            self.cells, measures, limits, costs, self._balance_terms, self._offsets
        )

    def _build_target_mask(
        self, rule: CheckedRule, expression: LinearExpression, subject: str
    ) -> Bools | bool:
        """Return a mask of the elements that read a day on which the event violated `rule`."""
        targets = self.cells.repair_targets.get(rule.name)
        if not targets or not rule.is_inheritable:
            return False
        target_cells = np.zeros(self.cells.fixed.shape, dtype=bool)
        for target_subject, day in targets:
            if rule.is_per_person and target_subject in self._person_index:
                target_cells[self._person_index[target_subject], self.get_day_columns([day])] = True
            elif target_subject == subject:
                target_cells[:, self.get_day_columns([day])] = True
        measures, cells = np.divmod(expression.terms, target_cells.size)
        spans = np.array([measure.span for measure in self._measures])
        by_span = np.stack(
            [_find_any_in_span(target_cells, span).ravel() for span in range(spans.max() + 1)]
        )
        return np.asarray(by_span[spans[measures], cells].any(axis=-1))

    def _get_default_penalty(
        self, rule: CheckedRule, expression: LinearExpression, is_target: Bools | bool
    ) -> Penalty:
        """Return the level and weight of a violation of `rule`, by element of `expression`."""
        if rule.penalty is not None:
            return Level.COST, rule.penalty
        if rule.is_relaxed(self.problem):
            return Level.RELAXED, 1
        is_past = (expression.day_flags & DayFlag.FIXED.value > 0) | is_target
        return np.where(is_past, Level.UNAVOIDABLE.value, Level.HARD.value), 1

    def _build_expression(
        self, people: Sequence[Person], measure: Measure, credited: bool
    ) -> LinearExpression:
        """Return `measure` as a `people`-by-days expression, with fixed duties as constants."""
        cells = self.cells
        person_rows = np.array(
            [self._person_index[person.name] for person in people], dtype=np.int64
        )
        members = cells.members[:, [cells.sets.column[duty] for duty, _ in measure.weights]]
        set_weights = members @ np.array([weight for _, weight in measure.weights])
        credit = set_weights[cells.missed[person_rows]] if credited else 0
        constant = set_weights[cells.fixed[person_rows]] + credit
        baseline = set_weights[cells.baseline[person_rows]] + credit
        is_variable = np.asarray(members.any(axis=1))[cells.free[person_rows]]
        if measure.daily:
            parts = [self._build_expression(people, part, credited) for part in measure.daily]
            constant = _merge_shifted_masks([part.constant > 0 for part in parts]) * 1.0
            baseline = _merge_shifted_masks([part.baseline > 0 for part in parts]) * 1.0
            is_variable = _merge_shifted_masks([part.coefs[..., 0] > 0 for part in parts]) & (
                constant == 0
            )
        elif measure.span:
            constant, baseline = (
                _find_any_in_span(v > 0, measure.span) * 1.0 for v in (constant, baseline)
            )
            is_variable = _find_any_in_span(is_variable, measure.span) & (constant == 0)
        day_flags = cells.day_flags if measure.span <= 1 else self._compute_span_flags(measure.span)
        width = cells.fixed.shape[1]
        first_term = self.register_measure(measure)
        terms = first_term + person_rows[:, None] * width + np.arange(width)
        day_flags = np.broadcast_to(day_flags, terms.shape)
        return LinearExpression(
            terms[..., None], is_variable[..., None].astype(float), constant, baseline, day_flags
        )

    def _compute_span_flags(self, span: int) -> np.typing.NDArray[np.uint8]:
        """Return by day the flags of the `span` days from it. An unknown day counts as off."""
        is_scheduled = np.array(
            [day in self.problem.horizon.known_days for day in self.problem.horizon.days]
        )
        padded = np.pad(self.cells.day_flags * is_scheduled, (0, span - 1))
        windows = np.lib.stride_tricks.sliding_window_view(padded, span)
        return np.asarray(np.bitwise_or.reduce(windows, axis=1))


def _find_any_in_span(mask: Bools, span: int) -> Bools:
    """Return True where `mask` is true on any of the `span` days that start on a day."""
    return _merge_shifted_masks([mask] * max(span, 1))


def _merge_shifted_masks(masks: Sequence[Bools]) -> Bools:
    """Return True at each day d where `masks[i]` is true on d + i, for any i."""
    merged = masks[0].copy()
    for offset, mask in enumerate(masks[1:], 1):
        merged[:, :-offset] |= mask[:, offset:]
    return merged


def _compress_expression(expression: LinearExpression, selected: Bools) -> SparseSums:
    """Return the `selected` elements of `expression` as sparse rows without zero terms."""
    terms, coefs = expression.terms[selected], expression.coefs[selected]
    present = coefs != 0
    starts = np.concatenate([[0], np.cumsum(present.sum(axis=-1))])
    return SparseSums(starts, terms[present], coefs[present])
