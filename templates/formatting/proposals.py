"""Brief phrases on a proposal's gaps and choices, for its cards in Slack and on the desk."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count
from radshift.model.messages.summary import CoverChoice, GapSummary
from radshift.model.schedule import Change
from radshift.templates.formatting import phrases


def format_gaps_by_duty(gaps: Iterable[GapSummary], *, has_dates: bool) -> str:
    """Format `gaps` as "Admin (Mon Jan 11), Body (3 days)", or without dates as "Admin, Body"."""
    days_by_duty: dict[str, list[date]] = defaultdict(list)
    for gap in gaps:
        days_by_duty[gap.label or gap.duty] += [gap.day] * gap.position_count

    def format_duty(duty: str, days: list[date]) -> str:
        if len(set(days)) > 1:
            return f"{duty} ({format_count(len(set(days)), 'day')})"
        notes = [format_day(days[0])] * has_dates + [f"{len(days)} places"] * (len(days) > 1)
        return f"{duty} ({', '.join(notes)})" if notes else duty

    return ", ".join(format_duty(duty, days) for duty, days in days_by_duty.items())


def format_brief_move(change: Change, *, has_date: bool) -> str:
    """Format a move without the duties that the person keeps, as in "Ana Ruiz: Body → Neuro"."""
    kept = {*change.before} & {*change.after}
    lost, gained = (phrases.format_duties({*side} - kept) for side in (change.before, change.after))
    text = f"{lost} → {gained}"
    if kept and kept == {*change.before}:
        text = f"adds {gained}"
    elif kept and kept == {*change.after}:
        text = f"gives up {lost}"
    return f"{format_day(change.day)} · " * has_date + f"{change.name}: {text}"


def format_choice(choice: CoverChoice, *, has_soft_rules: bool = True) -> str:
    """Format who covers and the consequence, as in "Ana Ruiz covers Neuro. Drops: Admin."."""
    sentences = [f"{choice.name or 'Nobody'} covers {choice.duty}."]
    has_dates = any(gap.day != choice.day for gap in choice.gaps)
    for title, is_dropped in (("Drops", True), ("Uncovered", False)):
        if gaps := [gap for gap in choice.gaps if gap.is_dropped == is_dropped]:
            sentences.append(f"{title}: {format_gaps_by_duty(gaps, has_dates=has_dates)}.")
    if choice.name and not choice.gaps:
        sentences.append(f"Was {phrases.format_duties(choice.before)}. No new gap.")
    if has_soft_rules and choice.soft_rules:
        sentences.append(f"Goes against: {'; '.join(choice.soft_rules)}.")
    return " ".join([*sentences, *choice.cautions])
