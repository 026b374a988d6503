"""Estimates patients per hour, by category and staff count, from a log of exams."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from radshift.model.department.scanners import Category, MriSettings
from radshift.model.schedule import Schedule


@dataclass(frozen=True)
class RateParams:
    """The thresholds for estimating a rate."""

    max_turnover_minutes: int = 20  # in a longer wait the scanner was idle
    min_exam_count: int = 10


PARAMS = RateParams()


class Exam(NamedTuple):
    """One exam. Its times are in minutes since midnight."""

    day: date
    scanner: str
    start: int
    end: int
    category: str
    staff_count: int | None  # None: not in the log


class ExamSample(NamedTuple):
    """A number of exams, and their total duration in hours."""

    exam_count: int
    hours: float

    @property
    def rate(self) -> float:
        return self.exam_count / self.hours


class RateEstimate(NamedTuple):
    """A category's `patients_an_hour`, and the number of exams behind each rate."""

    category: str
    rates: tuple[float, ...]
    exam_counts: tuple[int, ...]


def fill_staff_counts(mri: MriSettings, exams: Iterable[Exam], roster: Schedule) -> Iterator[Exam]:
    """Yield `exams`, taking each missing `staff_count` from `roster` at the exam's midpoint."""
    patterns = defaultdict(list)
    for day, duty, _ in roster.assignments:
        if post := mri.posts.get(duty):
            patterns[day, post.scanner].append(post.pattern)
    for exam in exams:
        middle = (exam.start + exam.end) // 2
        present_count = sum(
            p.covers_span(middle, middle + 1) for p in patterns[exam.day, exam.scanner]
        )
        yield exam._replace(staff_count=exam.staff_count or present_count or None)


def estimate_rates(mri: MriSettings, exams: Iterable[Exam]) -> list[RateEstimate]:
    """Return an estimate for each category. Exams without a `staff_count` are ignored."""
    durations: dict[tuple[str, int], list[int]] = defaultdict(list)
    ordered = sorted(exams, key=lambda exam: exam[:4])
    for exam, following in zip(ordered, [*ordered[1:], None], strict=False):
        idle_minutes = following.start - exam.end if following and following[:2] == exam[:2] else 0
        if exam.staff_count:
            turnover = idle_minutes if 0 < idle_minutes <= PARAMS.max_turnover_minutes else 0
            staff_count = min(exam.staff_count, mri.most_at_scanner)
            durations[exam.category, staff_count].append(exam.end - exam.start + turnover)
    staff_counts = range(1, mri.most_at_scanner + 1)
    return [
        _estimate_category(c, [durations[c.name, staff_count] for staff_count in staff_counts])
        for c in mri.categories
    ]


def _estimate_category(
    category: Category, durations_by_staff_count: list[list[int]]
) -> RateEstimate:
    """Estimate the rates that have enough exams. Keep the others, clamped to stay in order."""
    samples = {
        staff_count: ExamSample(len(durations), sum(durations) / 60)
        for staff_count, durations in enumerate(durations_by_staff_count, 1)
        if len(durations) >= PARAMS.min_exam_count and staff_count >= category.people
    }
    measured = dict(zip(samples, _fit_isotonic_rates(samples.values()), strict=True))
    rates = []
    for staff_count in range(1, len(durations_by_staff_count) + 1):
        configured_rate = category.get_rate(staff_count) if staff_count >= category.people else 0
        min_rate = max((rate for size, rate in measured.items() if size <= staff_count), default=0)
        max_rate = min(
            (rate for size, rate in measured.items() if size >= staff_count), default=float("inf")
        )
        rates.append(round(min(max(configured_rate, min_rate), max_rate), 2))
    return RateEstimate(category.name, tuple(rates), tuple(map(len, durations_by_staff_count)))


def _fit_isotonic_rates(samples: Iterable[ExamSample]) -> list[float]:
    """Return the rates, with neighbours pooled wherever they fall (isotonic regression)."""
    pools: list[tuple[ExamSample, int]] = []
    for sample in samples:
        pool, size = sample, 1
        while pools and pools[-1][0].rate > pool.rate:
            previous, previous_size = pools.pop()
            pool = ExamSample(previous.exam_count + pool.exam_count, previous.hours + pool.hours)
            size += previous_size
        pools.append((pool, size))
    return [pool.rate for pool, size in pools for _ in range(size)]
