"""The fairness ledger: each day's work is divided among that day's pool, by that day's shares."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import fsum

from radshift.model.department.calendar import DAY
from radshift.model.department.staff import Person
from radshift.model.department.versions import Versioned, split_at_boundaries


@dataclass(frozen=True)
class Balance:
    """One person's amount of some work, and their fair share of it."""

    count: float = 0
    fair: float = 0
    unshared: float = 0  # the part of `count` that was done outside the pool that shares the work

    def __add__(self, other: "Balance") -> "Balance":
        return Balance(
            self.count + other.count, self.fair + other.fair, self.unshared + other.unshared
        )

    @property
    def surplus(self) -> float:
        """The shared work done beyond the fair share. It is negative for a deficit."""
        return round(self.count - self.unshared - self.fair, 9)


class Pool:
    """The people who share some work, with each one's share by day."""

    def __init__(self, shares: Mapping[str, Versioned[float]]):
        self._shares = shares
        self._boundaries = sorted({day for s in self._shares.values() for day in s.boundaries})
        self._shares_by_index: dict[int, Mapping[str, float]] = {}

    @staticmethod
    def from_people(people: Iterable[Person], get_share: Callable[[Person], float]) -> "Pool":
        """`get_share` is given each version of each person, and returns 0 for a non-member."""
        shares = {}
        for person in people:
            if not (person.versions or person.past_employment or person.start or person.end):
                if share := get_share(person):
                    shares[person.name] = Versioned((), (share,))
                continue
            changes = [(day, get_share(v)) for day, v in person.get_versions().list_changes()]
            if any(share for _, share in changes):
                shares[person.name] = _limit_to_employment(changes, person)
        return Pool(shares)

    def restrict_to(self, other: "Pool") -> "Pool":
        """Return a pool with these shares, for only those who are members of `other` that day."""
        days = sorted({date.min, *self._boundaries, *other._boundaries})
        return Pool(
            {
                name: Versioned.from_changes(
                    (day, shares.get_value(day) * (name in other.get_shares(day))) for day in days
                )
                for name, shares in self._shares.items()
                if name in other._shares
            }
        )

    def get_shares(self, day: date) -> Mapping[str, float]:
        """Return the positive shares on `day`, by name."""
        index = bisect_right(self._boundaries, day)
        if index not in self._shares_by_index:
            shares = ((name, shares.get_value(day)) for name, shares in self._shares.items())
            self._shares_by_index[index] = {name: share for name, share in shares if share}
        return self._shares_by_index[index]

    def get_mean_shares(self, days: Sequence[date]) -> Mapping[str, float]:
        """Return the mean share over the sorted `days`, of each member on all of those days."""
        runs = split_at_boundaries(days, self._boundaries)
        if len(runs) == 1:
            return self.get_shares(days[0])
        shares = [(len(run), self.get_shares(run[0])) for run in runs]
        return {
            name: fsum(day_count * by_name[name] for day_count, by_name in shares) / len(days)
            for name in self._shares
            if all(name in by_name for _, by_name in shares)
        }

    def divide_work(self, amounts: Mapping[date, float]) -> dict[str, float]:
        """Return each member's fair share of the work in `amounts`, which is by day."""
        fair: dict[str, float] = defaultdict(float)
        for run in split_at_boundaries(sorted(amounts), self._boundaries):
            shares, amount = self.get_shares(run[0]), fsum(map(amounts.__getitem__, run))
            total_share = fsum(shares.values())
            for name, share in shares.items():
                fair[name] += amount * share / total_share
        return fair


def _limit_to_employment(changes: list[tuple[date, float]], person: Person) -> Versioned[float]:
    """Return the shares in `changes`, set to 0 on the days when `person` is not employed."""
    shares = Versioned.from_changes(changes)
    days = {date.min, *shares.boundaries}
    for first, last in (*person.past_employment, (person.start, person.end)):
        days.update((first or date.min, last + DAY if last and last < date.max else date.min))
    return Versioned.from_changes(
        (day, shares.get_value(day) if person.is_employed(day) else 0) for day in sorted(days)
    )


class Ledger:
    """Accumulates one kind of work, which may be shared in several pools."""

    def __init__(self) -> None:
        self._counts: dict[str, float] = defaultdict(int)
        self._unshared: dict[str, float] = defaultdict(int)
        self._shared: dict[Pool, dict[date, float]] = defaultdict(lambda: defaultdict(float))

    def record_work(self, name: str, day: date, pool: Pool, amount: float = 1) -> None:
        """Credit `amount` to `name`. It is shared in `pool` only if they are a member on `day`."""
        self._counts[name] += amount
        if name in pool.get_shares(day):
            self._shared[pool][day] += amount
        else:
            self._unshared[name] += amount

    def compute_balances(self) -> dict[str, Balance]:
        """Return the balance of each person who has done or owes any of the work."""
        fair: dict[str, list[float]] = defaultdict(list)
        for pool, amounts in self._shared.items():
            for name, share in pool.divide_work(amounts).items():
                fair[name].append(share)
        return {
            name: Balance(self._counts[name], fsum(fair[name]), self._unshared[name])
            for name in sorted(self._counts.keys() | fair.keys())
        }
