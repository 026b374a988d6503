"""The duties that absent people missed, and that count as worked."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from radshift.model.problem.availability import Availability
from radshift.model.problem.horizon import Horizon
from radshift.model.problem.repair import RepairContext
from radshift.model.problem.requests import Requests
from radshift.model.problem.time_off import TimeOff
from radshift.model.schedule import Assignment


@dataclass(frozen=True, eq=False)
class Credit:
    """The credit for absences, which nobody pays back."""

    missed: frozenset[Assignment]
    horizon: Horizon
    time_off: TimeOff
    availability: Availability
    requests: Requests
    repair: RepairContext | None  # None in a plan

    @cached_property
    def assignments(self) -> frozenset[Assignment]:
        """The missed assignments that count as worked in quotas and shares."""
        baseline = self.repair.baseline if self.repair else None
        vacated = self.repair.vacated if self.repair else frozenset()
        worked = [baseline, *self.horizon.neighbours] if self.missed else []
        missed = (a for a in self.missed if not any(s and a in s.assignments for s in worked))
        return vacated.union(missed) - self.requests.pins

    @cached_property
    def by_day(self) -> Mapping[date, frozenset[Assignment]]:
        """The credited assignments within the known days, by day.

        On those days the absent person and any substitute are exempt from some rules.
        """
        by_day = defaultdict(set)
        for missed in self.assignments:
            if missed.day in self.horizon.known_days:
                by_day[missed.day].add(missed)
        return {day: frozenset(missed) for day, missed in by_day.items()}

    def filter_present_days(
        self, name: str, days: Iterable[date], duties: Collection[str] = ()
    ) -> list[date]:
        """Return the `days` on which `name` is not away, absent or barred from any of `duties`."""
        return [
            day
            for day in days
            if not self.time_off.is_away(name, day)
            and (name, day) not in self.time_off.absence_hours
            and not (
                (name, day) in self.availability.restricted_days
                and any(self.time_off.is_barred(name, day, duty) for duty in duties)
            )
            and all(missed.name != name for missed in self.by_day.get(day, ()))
        ]
