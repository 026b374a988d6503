"""Infers each duty's coverage, hours and gap penalty, and the duties compatible with it.

The weekly pattern applies to future plans. Within the schedule's dates, demand.csv records what
actually ran.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, time
from functools import cached_property
from typing import Any

from radshift.config.inference.closure import compute_drop_rates, sort_by_drop_rate
from radshift.config.inference.coverage import CoveragePattern, infer_patterns
from radshift.config.inference.duty_names import is_call_name, is_night_name
from radshift.config.inference.hours import parse_hours_in_name
from radshift.config.inference.locations import infer_short_names, infer_sites, is_remote
from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.sample import Sample
from radshift.config.io.words import build_key_set, normalize_key, split_words
from radshift.model.department.calendar import DAY

EXTRA, MAIN, FLOATING = "extra duty", "main duty", "floating duty"  # tags
OPTIONAL_EXTRA, REMOTE_LIST = "optional extra", "remote list"  # tags in the closure order
OFTEN_CLOSED, SELDOM_CLOSED = "often closed", "seldom closed"
NIGHT = "night"  # the tag that `Duty.is_night` reads

_OFFICE = build_key_set("admin,administrative,administration,academic,office,research,nonclinical")

DatedCoverage = tuple[date, str, int, int | str]  # date, duty, need and gap penalty


@dataclass(frozen=True)
class InferredDuties:
    """The properties of the duties that can be inferred from `sample`."""

    sample: Sample

    @cached_property
    def patterns(self) -> Mapping[str, CoveragePattern]:
        return infer_patterns(self.sample, self.extras)

    @cached_property
    def extras(self) -> frozenset[str]:
        """The add-on duties: those rarely assigned alone on a workday.

        They are identified one at a time, since a duty that always has an add-on is never alone
        either.
        """
        sample, extras = self.sample, frozenset[str]()
        on_workdays = {
            duty for duty, day in sample.history.assignee_counts if day in sample.workdays
        }
        # For each duty, the number of days on which it was combined with each set of others.
        days: dict[str, Counter[frozenset[str]]] = defaultdict(Counter)
        for (_, day), duties in sample.history.duties_by_person_day.items():
            for duty in duties if day in sample.workdays else duties - on_workdays:
                days[duty][duties - {duty}] += 1
        day_counts = {duty: counts.total() for duty, counts in days.items()}
        while True:
            seldom_alone = []
            for duty in day_counts.keys() - extras:
                solo_share = (
                    sum(n for others, n in days[duty].items() if others <= extras)
                    / day_counts[duty]
                )
                companions = sample.history.companions[duty] - extras
                # If it goes with just one other duty, at least one of the two must be regular.
                max_day_count = max(
                    day_counts.get(other_duty, 0) for other_duty in (duty, *companions)
                )
                has_evidence = len(companions) > 1 or max_day_count >= THRESHOLDS.min_habit_count
                if has_evidence and solo_share < THRESHOLDS.max_solo_share:
                    seldom_alone.append(
                        (solo_share, -len(companions), not is_call_name(duty), duty)
                    )
            if not seldom_alone:
                return extras
            extras |= {min(seldom_alone)[-1]}

    @cached_property
    def floating(self) -> frozenset[str]:
        """The main duties that run on some workdays and not on others, to no weekly pattern."""
        positions, floating = self.sample.history.assignee_counts, set()
        for duty, pattern in self.patterns.items():
            counts = [
                (positions[duty, day], pattern.get_required_count(day))
                for day in self.sample.workdays
            ]
            total = sum(count for count, _ in counts)
            off_pattern = sum(abs(count - need) for count, need in counts)
            is_site = duty not in self.extras and not self._is_office(duty) and pattern.allows_extra
            if is_site and total > 1 and off_pattern >= THRESHOLDS.floating_share * total:
                floating.add(duty)
        floating -= self.sample.outsourced
        return frozenset(floating if len(floating) > 1 else ())

    @cached_property
    def hours(self) -> Mapping[str, tuple[time, time]]:
        """Each duty's start and end, unless it would run into a duty that has followed it."""
        history = self.sample.history
        hours_by_duty = {
            d: hours
            for d in history.duties
            if (hours := history.hours.get(d) or parse_hours_in_name(d))
        }
        overnight = {duty for duty, (start, end) in hours_by_duty.items() if end <= start}
        overlapping = {
            night
            for (name, day), duties in history.duties_by_person_day.items()
            for night in duties & overnight
            for duty in hours_by_duty.keys()
            & history.duties_by_person_day.get((name, day + DAY), ())
            if hours_by_duty[duty][0] < hours_by_duty[night][1]
        }
        return {duty: hours for duty, hours in hours_by_duty.items() if duty not in overlapping}

    @cached_property
    def nights(self) -> frozenset[str]:
        """The duties that are named as nights, or that run well past midnight."""
        late = {duty for duty, (start, end) in self.hours.items() if time(3) <= end <= start}
        return frozenset(late.union(filter(is_night_name, self.patterns)))

    @cached_property
    def calls(self) -> frozenset[str]:
        """The duties that are named as call, other than nights."""
        return frozenset(filter(is_call_name, self.patterns)) - self.nights

    @cached_property
    def families(self) -> list[frozenset[str]]:
        """The other fixed duties, grouped by name without a trailing number ("Day 1", "Day 2")."""
        numbered = defaultdict(set)
        for duty in sorted(self.patterns.keys() - self.nights - self.calls - self.floating):
            numbered[duty.rstrip("0123456789 -#")].add(duty)
        return list(map(frozenset, numbered.values()))

    @cached_property
    def gap_penalties(self) -> Mapping[str, int | None]:
        """The penalty of an open position by duty, or None if the duty is required."""
        return {duty: self._infer_gap_penalty(duty) for duty in self.patterns}

    @cached_property
    def short_names(self) -> Mapping[str, str]:
        return infer_short_names(self.patterns)

    @cached_property
    def sites(self) -> Mapping[str, str]:
        """The site of each main duty whose name shows one."""
        return infer_sites(
            [d for d in self.patterns if d not in self.extras and not self._is_office(d)]
        )

    @cached_property
    def closure_labels(self) -> Mapping[str, str]:
        """By duty that may be dropped, its name or tag in the closure order, in that order.

        Office days come first, then optional add-ons, remote lists, and the other duties that have
        been left open. Call, nights, and remote shifts that were always staffed are never dropped.
        """
        rates = compute_drop_rates(self.sample, self.patterns)
        workday_duties = {
            duty for duty, day in self.sample.history.assignee_counts if day in self.sample.workdays
        }
        duties = sort_by_drop_rate(workday_duties - self.calls - self.nights, rates)
        optional = [duty for duty in duties if self.gap_penalties[duty] is not None]
        remote = [d for d in duties if is_remote(d) and (d in optional or d not in self.hours)]
        often_closed = {duty for duty in duties if rates[duty] >= THRESHOLDS.often_closed_share}
        tiers = [
            *((duty, duty) for duty in optional if self._is_office(duty)),
            *(
                (duty, self.get_tag_name(OPTIONAL_EXTRA))
                for duty in optional
                if duty in self.extras
            ),
            *((duty, duty) for duty in remote if len(remote) == 1),
            *((duty, self.get_tag_name(REMOTE_LIST)) for duty in remote),
            *(
                (duty, self.get_tag_name(OFTEN_CLOSED if duty in often_closed else SELDOM_CLOSED))
                for duty in optional
            ),
        ]
        labels: dict[str, str] = {}
        for duty, label in tiers:
            labels.setdefault(duty, label)
        return labels

    @cached_property
    def rare_skills(self) -> list[str]:
        """The duties that have been done by just one person."""
        person_counts = Counter(
            duty for skills in self.sample.history.skills.values() for duty in skills
        )
        return sorted(duty for duty, people in person_counts.items() if people == 1)

    def get_tag_name(self, tag: str) -> str:
        """Return `tag`, with a prefix if a duty has the same name."""
        return f"any {tag}" if normalize_key(tag) in map(normalize_key, self.patterns) else tag

    def iterate_settings(self) -> Iterator[dict[str, Any]]:
        """Yield each [[duty]]. Its empty lists are not written."""
        history = self.sample.history
        listed_duties, worked_duties = (
            {duty for duty, _ in counts}
            for counts in (history.position_counts, history.assignee_counts)
        )
        for duty, pattern in self.patterns.items():
            entry: dict[str, Any] = {"name": duty}
            entry |= {"short_name": self.short_names[duty]} if duty in self.short_names else {}
            entry |= {"site": self.sites[duty]} if duty in self.sites else {}
            entry |= {"remote": True} if is_remote(duty) else {}
            # A column of a grid may have nobody in it.
            entry |= pattern.build_settings() if duty in listed_duties else {"pinned_only": True}
            entry |= (
                {"replace_extra": True} if pattern.allows_extra or duty in self.floating else {}
            )
            entry |= {"gap_penalty": penalty} if (penalty := self.gap_penalties[duty]) else {}
            if hours := self.hours.get(duty):
                entry |= {"start": f"{hours[0]:%H:%M}", "end": f"{hours[1]:%H:%M}"}
            entry |= {"requires": [duty]} if duty in worked_duties else {}
            yield entry | self._build_tags_and_alongside(duty)

    def list_dated_coverage(self) -> list[DatedCoverage]:
        """Return the dates on which the schedule departs from the pattern.

        If it marks its open positions, a duty that it omits did not run, and neither did a
        floating one. Otherwise that may as well be a gap, and stays one, but not a required one.
        """
        history, sampled_days = self.sample.history, self.sample.day_set
        scheduled = (
            sampled_days if len(history.days) - len(sampled_days) > 7 else frozenset(history.days)
        )
        rows: list[DatedCoverage] = []
        for duty, pattern in self.patterns.items():
            is_complete = bool(history.open_positions) or duty in self.floating
            for day in history.days:
                positions, need = (
                    history.position_counts[duty, day],
                    pattern.get_required_count(day),
                )
                is_scheduled = day in scheduled and self.sample.is_published(duty, day)
                if positions > need or (positions < need and is_complete and is_scheduled):
                    rows.append((day, duty, positions, ""))
                elif positions < need and self.gap_penalties[duty] is None:
                    penalty = PENALTIES.gap if is_scheduled else PENALTIES.unscheduled_gap
                    rows.append((day, duty, need, penalty))
        return sorted(rows)

    def _build_tags_and_alongside(self, duty: str) -> dict[str, list[str]]:
        """Return the `tags` and `alongside` settings of `duty`."""
        # Only a tag marks a duty without hours as a night.
        tags = [NIGHT] * (duty in self.nights and duty not in self.hours)
        tags += {self.closure_labels.get(duty, duty)} - {duty}
        if duty in self.extras:
            alongside = [self.get_tag_name(MAIN), self.get_tag_name(EXTRA)]
            return {
                "tags": [self.get_tag_name(tag) for tag in (EXTRA, *tags)],
                "alongside": alongside,
            }
        tags += [MAIN] * bool(self.extras) + [FLOATING] * (duty in self.floating)
        companions = sorted(self.sample.history.companions.get(duty, set()) - self.extras)
        return {"tags": [self.get_tag_name(tag) for tag in tags], "alongside": companions}

    def _infer_gap_penalty(self, duty: str) -> int | None:
        if self._is_office(duty):
            return PENALTIES.office_gap
        filled = required = 0.0
        for day in self.sample.days:
            if not self.sample.is_published(duty, day):
                break
            need = self.patterns[duty].get_required_count(day)
            weight = self.sample.habit_weights[day]
            filled += weight * min(self.sample.history.assignee_counts[duty, day], need)
            required += weight * need
        is_required = filled and filled >= THRESHOLDS.required_share * required
        return None if is_required and duty not in self.floating else PENALTIES.gap

    def _is_office(self, duty: str) -> bool:
        return not _OFFICE.isdisjoint(split_words(duty)) and not is_call_name(duty)
