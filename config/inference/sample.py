"""The days and people of a schedule that are evidence of how a department works."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from radshift.config.inference.duty_names import is_call_name, is_night_name
from radshift.config.inference.history import History
from radshift.config.inference.holidays import infer_calendar
from radshift.config.inference.parameters import THRESHOLDS
from radshift.config.tables.requests import merge_day_ranges
from radshift.model.department.calendar import DAY, Calendar, list_days


class Tenure(NamedTuple):
    """Someone's first and last day on the staff, where the schedule shows them join or leave."""

    start: date | None = None
    end: date | None = None


@dataclass(frozen=True)
class Sample:
    """A history without its unscheduled weeks and its outside help."""

    history: History
    region: str | None = None  # whose public holidays it keeps. None: inferred

    @cached_property
    def days(self) -> list[date]:
        return _select_scheduled_days(self.history)

    @cached_property
    def calendar(self) -> Calendar:
        return infer_calendar(self.history, self.days, self.region)

    @cached_property
    def day_set(self) -> frozenset[date]:
        return frozenset(self.days)

    @cached_property
    def holidays(self) -> frozenset[date]:
        """The weekdays of the whole history that are holidays."""
        weekdays = (day for day in self.history.days if not self.calendar.is_weekend(day))
        return frozenset(filter(self.calendar.get_holiday, weekdays))

    @cached_property
    def workdays(self) -> frozenset[date]:
        return frozenset(d for d in self.day_set - self.holidays if not self.calendar.is_weekend(d))

    @cached_property
    def staff(self) -> list[str]:
        return sorted(self.history.people - self.history.outside_help)

    @cached_property
    def roster_lines(self) -> Mapping[str, Mapping[date, frozenset[str]]]:
        """Each colleague's duties by day, in order and without the days off."""
        roster_lines: dict[str, dict[date, frozenset[str]]] = {name: {} for name in self.staff}
        for name, day in sorted(self.history.duties_by_person_day):
            if name in roster_lines and day in self.day_set:
                roster_lines[name][day] = self.history.duties_by_person_day[name, day]
        return roster_lines

    @cached_property
    def assignees(self) -> Mapping[str, Mapping[date, set[str]]]:
        """The colleagues on each duty, by day."""
        assignees: dict[str, dict[date, set[str]]] = {duty: {} for duty in self.history.duties}
        for name, roster_line in self.roster_lines.items():
            for day, duties in roster_line.items():
                for duty in duties:
                    assignees[duty].setdefault(day, set()).add(name)
        return assignees

    def count_days_by_assignee(self, duty: str) -> Counter[str]:
        """Return the number of days on `duty`, by staff member."""
        return Counter(name for names in self.assignees[duty].values() for name in names)

    @cached_property
    def headcount(self) -> Counter[date]:
        """How many colleagues work on each day."""
        return Counter(day for roster_line in self.roster_lines.values() for day in roster_line)

    @cached_property
    def is_seven_day_service(self) -> bool:
        """Whether the quietest day of the week has at least half the people of the busiest."""
        by_weekday = Counter(day.weekday() for day in self.headcount.elements())
        totals = [by_weekday[weekday] for weekday in range(7)]
        return min(totals) >= max(totals) / 2

    @cached_property
    def tenures(self) -> Mapping[str, Tenure]:
        """Who joined or left: those missing at one end for longer than people are ever missing."""
        listed_days = defaultdict(set)
        for name, day in (
            *self.history.duties_by_person_day,
            *self.history.leave,
            *self.history.restrictions,
        ):
            listed_days[name].add(day)
        days_by_name = {name: sorted(listed_days[name]) for name in self.staff if listed_days[name]}
        first, last = self.days[0], self.days[-1]
        steady = [
            d
            for d in days_by_name.values()
            if d[-1] - d[0] >= THRESHOLDS.soft_rule_share * (last - first)
        ]
        tenures = dict.fromkeys(self.staff, Tenure())
        if (
            not steady or len(steady) < len(days_by_name) / 2
        ):  # everyone comes and goes, as in rotations
            return tenures
        median_break = median(map(_compute_longest_break, steady))
        for name, days in days_by_name.items():
            if len(self.roster_lines[name]) > THRESHOLDS.min_habit_count:
                limit = (
                    max(
                        THRESHOLDS.away_days, 1.5 * median_break, 1.5 * _compute_longest_break(days)
                    )
                    * DAY
                )
                tenures[name] = Tenure(
                    days[0] if days[0] - first >= limit else None,
                    days[-1] if last - days[-1] >= limit else None,
                )
        return tenures

    @cached_property
    def employed(self) -> Mapping[str, list[date]]:
        """The days on which each colleague was on the staff."""
        return {
            name: [day for day in self.days if (start or day) <= day <= (end or day)]
            for name, (start, end) in self.tenures.items()
        }

    @cached_property
    def available(self) -> Mapping[str, frozenset[date]]:
        """The days on which each colleague was on the staff and not on leave."""
        return {
            name: frozenset(day for day in days if (name, day) not in self.history.leave)
            for name, days in self.employed.items()
        }

    @cached_property
    def openings(self) -> Mapping[str, date]:
        """The Monday of the first week of each duty that began late and has run regularly since."""
        openings = {}
        for duty, days in self._days_run.items():
            if days and (days[0] - self.days[0]).days >= THRESHOLDS.new_duty_days:
                since = group_by_week(day for day in self.days if day >= days[0])
                is_regular = len(group_by_week(days)) >= max(len(since) / 2, 2)
                if is_regular and len(days) >= THRESHOLDS.min_habit_count:
                    openings[duty] = get_monday(days[0])
        return openings

    @cached_property
    def closings(self) -> Mapping[str, date]:
        """The last day of each duty that has stopped."""
        return {d: day for d, day in self._last_days.items() if d not in self.publication_ends}

    @cached_property
    def publication_ends(self) -> Mapping[str, date]:
        """The last day of each call or night that was only published less far ahead than the rest.

        Such a duty ran almost daily, and no other call or night replaced it. An answer in
        `history.stopped` overrides this, for any duty.
        """
        calls = {duty for duty in self.history.duties if is_call_name(duty) or is_night_name(duty)}
        inferred = {
            duty
            for duty, last in self._last_days.items()
            if duty in calls
            if len(self._days_run[duty]) >= THRESHOLDS.soft_rule_share * (last - self.days[0]).days
            if not any(
                self._days_run[other][0] > last - 7 * DAY
                for other in calls - {duty}
                if self._days_run[other]
            )
        }
        return {
            duty: last
            for duty, last in self._last_days.items()
            if not self.history.stopped.get(duty, duty not in inferred)
        }

    def is_published(self, duty: str, day: date) -> bool:
        """Return whether the schedule has been filled in for `duty` as far as `day`."""
        return day <= self.publication_ends.get(duty, day)

    @cached_property
    def _last_days(self) -> Mapping[str, date]:
        """The last day of each regular duty that has since been missing far longer than ever."""
        closings = {}
        for duty, days in self._days_run.items():
            if len(days) > 2 * THRESHOLDS.min_habit_count:
                assignees = self.count_days_by_assignee(duty)
                missed = sum(  # it may only pause while they are on leave
                    any((name, day) not in self.history.leave for name in assignees)
                    for day in self.days
                    if day > days[-1]
                )
                if missed >= max(THRESHOLDS.away_days, 2 * _compute_longest_break(days)):
                    closings[duty] = days[-1]
        return closings

    @cached_property
    def outsourced(self) -> frozenset[str]:
        """The duties that only outside help has done. No plan could give them to a colleague."""
        staff_skills = (self.history.skills[name] for name in self.staff)
        return frozenset(duty for duty, _ in self.history.assignee_counts).difference(*staff_skills)

    @cached_property
    def _days_run(self) -> Mapping[str, list[date]]:
        positions = self.history.position_counts
        return {d: [day for day in self.days if (d, day) in positions] for d in self.history.duties}

    @cached_property
    def reorganization_day(self) -> date | None:
        """The last week in which enough duties opened to change everyone's work."""
        for monday in sorted(set(self.openings.values()), reverse=True):
            new = {duty for duty, first in self.openings.items() if 0 <= (first - monday).days <= 7}
            since = [duty in new for day, duty, _ in self.history.assignments if day >= monday]
            if len(new) > 1 and sum(since) >= THRESHOLDS.reorganization_share * len(since):
                return monday
        return None

    @cached_property
    def coverage_weights(self) -> Mapping[date, float]:
        """The weight of each day in a duty's typical coverage. The last day has weight 1."""
        change, weights = (
            self.reorganization_day or date.min,
            self._compute_decay_weights(THRESHOLDS.coverage_half_life),
        )
        return {
            day: w * (THRESHOLDS.outdated_weight if day < change else 1)
            for day, w in weights.items()
        }

    @cached_property
    def habit_weights(self) -> Mapping[date, float]:
        """The weight of each day for people's habits, which a reorganization does not reset."""
        return self._compute_decay_weights(THRESHOLDS.habit_half_life)

    def _compute_decay_weights(self, half_life: int) -> dict[date, float]:
        return {day: 0.5 ** ((self.days[-1] - day).days / half_life) for day in self.days}

    def list_runs(self, duties: Collection[str] | None = None) -> list[tuple[str, list[date]]]:
        """Each person's stretches of consecutive days on these duties, or on any."""
        assignees = (
            self.assignees.values() if duties is None else [self.assignees[duty] for duty in duties]
        )
        worked = {
            (name, day) for by_day in assignees for day, names in by_day.items() for name in names
        }
        return [(name, list_days(first, last)) for name, first, last in merge_day_ranges(worked)]

    def list_run_lengths(self, duties: Collection[str] | None = None) -> list[int]:
        return [len(run) for _, run in self.list_runs(duties)]


def get_monday(day: date) -> date:
    return day - day.weekday() * DAY


def group_by_week(days: Iterable[date]) -> list[list[date]]:
    """Return `days` sorted and grouped into weeks that start on Monday."""
    return [list(week) for _, week in groupby(sorted(days), get_monday)]


def _compute_longest_break(days: list[date]) -> int:
    return max(((later - day).days for day, later in pairwise(days)), default=0)


def _select_scheduled_days(history: History) -> list[date]:
    """Return the days of `history` without sparse weeks: at either end, or 3 or more in a row."""
    filled = Counter(day for day, _, _ in history.assignments)
    weeks = group_by_week(list_days(min(filled), max(filled)))
    totals = [sum(filled[day] for day in week) for week in weeks]
    busy = sorted(totals)[-2 if len(totals) > 5 else -1]  # the busiest may be an outlier
    full_weeks = [
        w
        for w, total in zip(weeks, totals, strict=True)
        if total >= THRESHOLDS.sparse_week_share * busy
    ]
    median_counts = [
        median([filled[d] for w in full_weeks for d in w if d.weekday() == n] or [0])
        for n in range(7)
    ]

    def is_sparse(days: list[date]) -> bool:
        expected = sum(median_counts[day.weekday()] for day in days)
        return sum(filled[day] for day in days) < THRESHOLDS.sparse_week_share * expected

    stretches = [
        (is_sparse_stretch, list(group)) for is_sparse_stretch, group in groupby(weeks, is_sparse)
    ]
    days = [
        day
        for index, (is_sparse_stretch, stretch) in enumerate(stretches)
        if not is_sparse_stretch or (0 < index < len(stretches) - 1 and len(stretch) < 3)
        for week in stretch
        for day in week
    ] or sorted(filled)
    while len(days) > 1 and is_sparse(days[-1:]):
        days.pop()
    return days
