"""What a proposal would do, in the form that is stored with it and shown to the chiefs.

A summary never holds revenue. Those of earlier releases must open, so a new field needs a default.
"""

import re
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple, Self

from pydantic import BaseModel

from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.department.staff import Absence
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.model.schedule import Activation, Assignment, Change
from radshift.model.solution import Status

MAX_OTHER_OUTCOMES = 2  # on a card, beside the proposal's own
TIMEOUT_WARNING = (
    "The search was cut short by its time limit, so fewer changes or gaps may be possible."
)


class PreexistingIssues(NamedTuple):
    """Counts the gaps and hard violations on future days that a change leaves as they were."""

    places: int = 0
    next_day: date | None = None  # of those places
    violations: int = 0  # of hard rules

    @property
    def text(self) -> str:
        parts = []
        if self.places and self.next_day:
            when = f"{'from' if self.places > 1 else 'on'} {format_day(self.next_day)}"
            parts.append(f"{format_count(self.places, 'open place')} {when}")
        if self.violations:
            many = f"{self.violations:,} breaches of hard rules"
            parts.append(many if self.violations > 1 else "1 breach of a hard rule")
        return f"Older, and left alone: {', and '.join(parts)}." if parts else ""


class ProposalKind(StrEnum):
    """What a proposal is for. The values are stored, so they never change."""

    PLAN = "plan"  # or a replan
    REPAIR = "repair"
    RETURN = "return"  # of a person, or of a scanner
    PIN = "pin"
    EDIT = "edit"
    SWAP = "swap"
    CLAIM = "claim"
    UNDO = "undo"
    IMPORT = "import"

    @property
    def heading(self) -> str:
        """What messages call a proposal of this kind."""
        headings = {
            ProposalKind.PLAN: "Proposed schedule",
            ProposalKind.CLAIM: "Claimed shift",
            ProposalKind.IMPORT: "Edited schedule",
        }
        return headings.get(self, f"Proposed {self}")


class GapSummary(NamedTuple):
    """The open positions of one duty on one day, and who could take one as a second duty."""

    day: date
    duty: str
    position_count: int
    could_double: tuple[str, ...] = ()
    label: str = ""  # the name of a position that several duties could fill
    activated_count: int = 0  # backup positions whose assignees are activated
    is_dropped: bool = False  # a change gives it up by the closure order
    double_up_refusal: str = ""  # why sites or hours let nobody double up


class CoverChoice(NamedTuple):
    """A variant of a repair in which `name`, or nobody, covers `duty` on `day`."""

    day: date
    duty: str
    name: str
    before: tuple[str, ...]  # that person's published duties on `day`
    gaps: tuple[GapSummary, ...]  # all that it leaves newly open
    add: tuple[Assignment, ...]  # to the published schedule
    remove: tuple[Assignment, ...]
    soft_rules: tuple[str, ...] = ()  # those that it newly violates for `name`
    cautions: tuple[str, ...] = ()

    @property
    def open_position_count(self) -> int:
        return sum(gap.position_count for gap in self.gaps)


class ShortName(NamedTuple):
    """The `short_name` of a duty."""

    duty: str
    text: str


class OfferedAlternative(NamedTuple):
    """A repair alternative: someone doubles up, a rule is relaxed, or a block is transferred."""

    label: str
    text: str
    relaxed_rules: tuple[str, ...] = ()
    add: tuple[Assignment, ...] = ()  # to the published schedule, unless a rule is relaxed
    remove: tuple[Assignment, ...] = ()
    hand_over: bool = False


class UnmetShiftRequest(NamedTuple):
    """A shift request or ideal day that a schedule does not meet, in a sentence for its owner."""

    name: str
    day: date
    text: str


class ProposalSummary(BaseModel):
    """A proposal's moves, gaps and violations, as the checker found them when it was made."""

    kind: ProposalKind
    start: date
    end: date
    reason: str = ""
    out: tuple[Absence, ...] = ()
    lost: tuple[Assignment, ...] = ()  # the duties that those absences take away
    changes: tuple[Change, ...] = ()
    handovers: tuple[
        PartialShift, ...
    ] = ()  # of duties under way, as of when it was made or approved
    activations: tuple[Activation, ...] = ()
    cautions: tuple[str, ...] = ()  # what a chief would notice, though it breaks no rule
    slots: tuple[str, ...] = ()  # what happens to booked scanner time
    gaps: tuple[GapSummary, ...] = ()  # newly open; in a plan, all
    unfilled: tuple[GapSummary, ...] = ()  # older gaps that it was asked to fill, and could not
    older: PreexistingIssues = PreexistingIssues()
    cover: str = ""  # the report's sentence
    broken: tuple[str, ...] = ()
    bent: tuple[str, ...] = ()
    soft: tuple[str, ...] = ()
    wishes: tuple[UnmetShiftRequest, ...] = ()
    weak_points: tuple[str, ...] = ()
    ways_out: tuple[OfferedAlternative, ...] = ()
    choices: tuple[CoverChoice, ...] = ()  # by position, and then best first
    short_names: tuple[ShortName, ...] = ()
    can_book_locum: bool = False  # of a repair: the department has outside help
    verdict: str = ""  # how good it is known to be
    option: str = ""  # tells it from the other proposals for the same thing
    status: Status | None = None  # None: it was made by hand
    timed_out: bool = False  # of a repair: the time limit ended the search
    layer: str = ""  # of a plan: the name of its layer, unless it is the regular plan
    is_addition: bool = False  # it adds duties to days on which others are published
    is_mostly_open: bool = False  # of a plan: it leaves more positions open than it fills

    def to_payload(self) -> dict[str, Any]:
        """Return the JSON to store. Defaults are left out."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def with_short_names(self) -> Self:
        """Return a copy for display, with short names in place of duties' names in every text."""
        if not (names := dict(self.short_names)):
            return self
        longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
        pattern = re.compile(rf"(?<!\w)(?:{longest_first})(?!\w)")

        def shorten_value(value: Any) -> Any:
            if type(value) is str:
                return pattern.sub(lambda match: names[match[0]], value)
            if isinstance(value, tuple):
                return getattr(value, "_make", tuple)(map(shorten_value, value))
            if isinstance(value, Change):
                return Change(value.day, value.name, *shorten_value((value.before, value.after)))
            return value

        shortened = {key: shorten_value(value) for key, value in self}
        return self.model_copy(update=shortened | {"short_names": ()})

    @property
    def days(self) -> tuple[date, date]:
        """The first and last day that it changes."""
        days = [change.day for change in self.changes] + [lost.day for lost in self.lost]
        if self.kind == ProposalKind.PLAN or not days:
            return self.start, self.end
        return min(days), max(days)

    @property
    def is_one_day(self) -> bool:
        return self.days[0] == self.days[1]

    @property
    def title(self) -> str:
        """Its kind and the days that it changes, as in "Proposed repair, Mon Jan 11"."""
        option = f" ({self.option})" if self.option else ""
        layer = f" for {self.layer}" if self.layer else ""
        return f"{self.kind.heading}{layer}, {format_day_range(*self.days)}{option}"

    @property
    def changed_assignments(self) -> list[Assignment]:
        """The assignments that its moves add or remove."""
        return [
            Assignment(change.day, duty, change.name)
            for change in self.changes
            for duty in {*change.before} ^ {*change.after}
        ]

    def get_handovers(self, name: str) -> list[PartialShift]:
        """Return all parts of the duties that the person `name` hands over or takes over."""
        duty_keys = {part.assignment[:2] for part in self.handovers if part.assignment.name == name}
        return [part for part in self.handovers if part.assignment[:2] in duty_keys]

    @property
    def work_gaps(self) -> list[GapSummary]:
        """The gaps, without the backup positions whose assignees are activated."""
        return [
            g._replace(position_count=g.position_count - g.activated_count)
            for g in self.gaps
            if g.position_count > g.activated_count
        ]

    @property
    def dropped_gaps(self) -> list[GapSummary]:
        """The work gaps that the closure order accepts."""
        return [gap for gap in self.work_gaps if gap.is_dropped]

    @property
    def uncovered_gaps(self) -> list[GapSummary]:
        """The work gaps that the closure order does not accept."""
        return [gap for gap in self.work_gaps if not gap.is_dropped]

    @property
    def can_choose_cover(self) -> bool:
        """Whether it repairs vacated duties, for which a chief may choose the substitutes."""
        return self.kind == ProposalKind.REPAIR and bool(self.lost) and not self.slots

    @property
    def other_outcomes(self) -> list[tuple[int, CoverChoice]]:
        """The best choices, with their indices, that each leave other duties open.

        Only a one-day repair that leaves a gap has any. None opens more positions than it does.
        """
        if not (self.is_one_day and self.work_gaps):
            return []
        seen, outcomes = {frozenset(gap[:3] for gap in self.gaps)}, []
        for index, choice in enumerate(self.choices):
            gaps = frozenset(gap[:3] for gap in choice.gaps)
            if gaps not in seen and choice.open_position_count <= self.open_position_count:
                seen.add(gaps)
                outcomes.append((index, choice))
        outcomes.sort(key=lambda outcome: sum(not gap.is_dropped for gap in outcome[1].gaps))
        return outcomes[:MAX_OTHER_OUTCOMES]

    @property
    def backup_gaps(self) -> list[GapSummary]:
        """The backup positions whose assignees are activated."""
        return [
            gap._replace(position_count=gap.activated_count)
            for gap in self.gaps
            if gap.activated_count
        ]

    @property
    def names_to_phone(self) -> list[str]:
        """Whom a chief may have to phone: those whom it moves, and those who could double up."""
        if self.kind in (ProposalKind.PLAN, ProposalKind.SWAP, ProposalKind.CLAIM):
            return []
        candidates = (name for gap in self.uncovered_gaps for name in gap.could_double)
        return list(dict.fromkeys([*(change.name for change in self.changes), *candidates]))

    @property
    def open_position_count(self) -> int:
        return sum(gap.position_count for gap in self.gaps)

    @property
    def needs_override(self) -> bool:
        """Whether its button is "Approve anyway", and not a plain "Approve"."""
        return bool(self.broken) or self.is_mostly_open

    @property
    def warning(self) -> str:
        """What a chief must know about the solver's result before deciding; empty if nothing."""
        if self.is_mostly_open:
            return "This schedule leaves most places open."
        return TIMEOUT_WARNING if self.timed_out else ""

    @property
    def is_violation_free(self) -> bool:
        """Whether it keeps every rule, hard or soft, and every booked scanner slot."""
        return not (self.broken or self.bent or self.soft or self.slots)
