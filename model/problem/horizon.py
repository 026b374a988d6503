"""The days of a problem: its periods, the days around them, and day selectors."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, DayToken, list_days
from radshift.model.schedule import Schedule

DayTokens = tuple[DayToken, ...]


@dataclass(frozen=True, eq=False)
class Horizon:
    """The period from `start` to `end`, and the surrounding days that rules may read."""

    department: Department
    start: date
    end: date
    neighbours: tuple[Schedule, ...]
    period_starts: tuple[date, ...]

    @cached_property
    def period_days(self) -> list[date]:
        """Every day from `start` to `end`."""
        return list_days(self.start, self.end)

    @property
    def periods(self) -> list[list[date]]:
        """The days of each planning period that the problem spans."""
        later_starts = [first for first in self.period_starts if first > self.start]
        starts = [self.start, *later_starts]
        ends = [*(first - DAY for first in later_starts), self.end]
        return [list_days(first, last) for first, last in zip(starts, ends, strict=True)]

    def get_period_start(self, day: date) -> date:
        """Return the first day of the planning period that contains `day`."""
        index = bisect_right(self.period_starts, day)
        return self.period_starts[index - 1] if index else min([self.start, *self.period_starts])

    def get_cycle_day(self, day: date) -> int:
        """Return the index of `day` in the department's cycle, counted from 1."""
        return self.department.calendar.get_cycle_day(day, self.get_period_start(day))

    @cached_property
    def days(self) -> list[date]:
        """The days that rules may read: the period, extended by their largest `reach`."""
        lookaround = (
            max([1, *(rule.reach(self.department) for rule in self.department.rules)]) * DAY
        )
        schedules = self.neighbours
        first = max(
            self.start - lookaround, min([self.start, *(schedule.start for schedule in schedules)])
        )
        last = min(
            self.end + lookaround, max([self.end, *(schedule.end for schedule in schedules)])
        )
        # A few unknown days at each end let a weekend that the edge cuts in two be seen whole.
        margin = len(self.department.calendar.weekend) * DAY
        return list_days(first - margin, last + margin)

    @cached_property
    def known_days(self) -> frozenset[date]:
        """The days of the horizon for which there is a schedule."""
        first, last = self.days[0], self.days[-1]
        neighbour_days = (list_days(max(first, s.start), min(last, s.end)) for s in self.neighbours)
        return frozenset(self.period_days).union(*neighbour_days)

    def matches_day(self, tokens: tuple[DayToken, ...], day: date) -> bool:
        """Return whether any of the day selector `tokens` matches `day`."""
        return self.department.calendar.matches_day(tokens, day, self.get_period_start(day))

    def select_days(self, included: DayTokens, excluded: DayTokens, days: list[date]) -> list[date]:
        """Return those of the consecutive `days` that match `included` and not `excluded`."""
        key = included, excluded, days[0], len(days)
        if key not in self._selected_days:
            self._selected_days[key] = self._match_days(included, excluded, days)
        return self._selected_days[key]

    def select_duties_by_day(
        self, included: DayTokens, excluded: DayTokens, days: list[date], duties: frozenset[str]
    ) -> dict[date, frozenset[str]]:
        """Return the days of `select_days`, each with the `duties` that are selected on it.

        That is a subset of `duties` only on the day before a weekend that starts early.
        """
        weekend_duties = duties & self.department.weekend_eve_duties
        selected = dict.fromkeys(self.select_days(included, excluded, days), duties)
        for day in filter(self.department.calendar.is_weekend_eve, days) if weekend_duties else ():
            weekday_duties = duties - weekend_duties if selected.pop(day, None) else frozenset()
            is_weekend_selected = self._matches_weekend_eve(
                included, day
            ) and not self._matches_weekend_eve(excluded, day)
            if (
                day_duties := weekday_duties | weekend_duties
                if is_weekend_selected
                else weekday_duties
            ):
                selected[day] = day_duties
        return dict(sorted(selected.items())) if weekend_duties else selected

    def _matches_weekend_eve(self, tokens: DayTokens, day: date) -> bool:
        """Return whether `tokens` match the part of `day` that already counts as weekend."""
        other_tokens = tuple(token for token in tokens if token not in ("weekdays", "workdays"))
        return "weekend" in tokens or self.matches_day(other_tokens, day)

    def _match_days(self, included: DayTokens, excluded: DayTokens, days: list[date]) -> list[date]:
        """Match each token by itself, since many different lists share the same few tokens."""
        if len(included) == 1 and not excluded:
            return self.department.calendar.select_days(included[0], days, self.get_period_start)
        included_days, excluded_days = (
            {day for token in tokens for day in self.select_days((token,), (), days)}
            for tokens in (included, excluded)
        )
        return sorted(included_days - excluded_days)

    @cached_property
    def _selected_days(self) -> dict[tuple[DayTokens, DayTokens, date, int], list[date]]:
        """The cache of `select_days`. Many rules and duties have the same selectors."""
        return {}
