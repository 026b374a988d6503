"""Renders an inferred department.toml, with comments for the reader."""

from collections.abc import Iterator, Mapping, Sequence
from textwrap import wrap
from typing import Any

import tomlkit

from radshift.config.errors import quote_text
from radshift.config.inference.coverage import FORTNIGHT
from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.layers import infer_call_layer
from radshift.config.inference.rules.inferred_rule import InferredRule
from radshift.config.inference.sample import get_monday

_WIDTH = 100
_PREFACE = """\
# DRAFT, made from {file} ({first} to {last}). Review it before you plan.
#
# 1. Set the name and the time zone, and check the holidays.
# 2. In staff.csv, add each person's Email and write chief under Role for those who approve.
#    Skills lists the duties that each has done: add those they could do.
# 3. Read the rules. Each has its evidence above it. One without a penalty is never broken.
# 4. Check the duties. A need is the usual number of people of late, and demand.csv has the dates
#    on which the schedule differed. When someone is out, the order under [closure] says what
#    is dropped first.
"""


def render_department_toml(
    heading: Mapping[str, Any],
    files: Mapping[str, Any],
    duties: InferredDuties,
    rules: Sequence[InferredRule],
) -> str:
    """Return the file's text. `heading` has its first keys, and `files` those of [files]."""
    sample, history = duties.sample, duties.sample.history
    sections = [
        _PREFACE.format(file=quote_text(history.file), first=history.first, last=history.last),
        _render_section("", heading),
        *([_render_section("[files]", files)] if files else []),
        *_render_calendar(duties),
        *_render_closure(duties),
    ]
    if layer := infer_call_layer(sample):
        sections.append(_render_section("[[planning.layer]]", *layer))
    for rule in rules:
        settings = {"name": rule.name, "kind": rule.kind, **rule.settings}
        sections.append(_render_section("[[rule]]", settings, rule.evidence))
    # Declared, these may be empty, so that anyone can be taken off the staff.
    groups = [*(group for rule in rules for group in rule.groups), *duties.rare_skills]
    sections += (_render_section("[[group]]", {"name": group}) for group in dict.fromkeys(groups))
    notes = {d: f"New since the week of {day}." for d, day in sample.openings.items()}
    notes |= {d: f"It last ran on {day}, so it has no need." for d, day in sample.closings.items()}
    notes |= {
        duty: f"The schedule has it only until {day}. If it has stopped, set last_day."
        for duty, day in sample.publication_ends.items()
    }
    notes |= dict.fromkeys(sample.outsourced, "Only outside help has done it, so it has no need.")
    sections += (
        _render_section("[[duty]]", d, notes.get(d["name"], "")) for d in duties.iterate_settings()
    )
    return "\n".join(sections)


def _render_calendar(duties: InferredDuties) -> Iterator[str]:
    sample = duties.sample
    settings, notes = sample.calendar.model_dump(exclude_defaults=True), []
    if sample.holidays:
        notes.append(f"Holidays in the schedule: {', '.join(map(str, sorted(sample.holidays)))}.")
    if sample.calendar.not_holidays or sample.calendar.worked_holidays:
        notes.append("It works through some public holidays, which are listed here.")
    if any(pattern.is_alternating for pattern in duties.patterns.values()):
        settings |= {"cycle_start": get_monday(sample.days[0]), "cycle_days": FORTNIGHT}
        notes.append("Some duties run every other week: their days are numbers, from Monday as 1.")
    if settings:
        yield _render_section("[calendar]", settings, " ".join(notes))


def _render_closure(duties: InferredDuties) -> Iterator[str]:
    if order := list(dict.fromkeys(duties.closure_labels.values())):
        comment = (
            "What a repair drops first: office days, add-ons, remote lists, and then other duties "
            "by how often they were closed on short-staffed days. Duties that are not listed, by "
            "name or tag, are covered before all of these."
        )
        yield _render_section("[closure]", {"order": order}, comment)


def _render_section(header: str, settings: Mapping[str, Any], comment: str = "") -> str:
    lines = [*(f"# {line}" for line in wrap(comment, _WIDTH - 2)), *filter(None, [header])]
    for key, value in settings.items():
        if value == []:
            continue
        line = f"{key} = {_render_value(value)}"
        if len(line) > _WIDTH and isinstance(value, list | tuple):
            line = "\n".join([f"{key} = [", *_wrap_list_items(value), "]"])
        lines.append(line)
    return "\n".join(lines) + "\n"


def _wrap_list_items(values: Sequence[Any]) -> list[str]:
    """Return `values` as TOML list items, wrapped at `_WIDTH` characters."""
    lines: list[str] = []
    for text in map(_render_value, values):
        if lines and len(lines[-1]) + len(text) + 2 <= _WIDTH:
            lines[-1] += f" {text},"
        else:
            lines.append(f"  {text},")
    return lines


def _render_value(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{ " + ", ".join(f"{key} = {_render_value(item)}" for key, item in value.items()) + " }"
        )
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_render_value, value))}]"
    return str(tomlkit.item(value).as_string())
