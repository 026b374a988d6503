"""Translates the `[mri]` settings into ordinary duties, groups and rules."""

from collections.abc import Iterable
from dataclasses import replace

from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.scanners import Closure, MriSettings, Scanner
from radshift.model.department.shift_patterns import Shift, to_time
from radshift.model.department.staff import Group
from radshift.model.rules.base import Rule
from radshift.model.rules.kinds.same import Same


def build_mri_duties(mri: MriSettings) -> list[Duty]:
    """Return a duty for each post, tagged with its scanner, shift and pattern."""
    scanners = {scanner.name: scanner for scanner in mri.scanners}
    shifts = {
        p: shift for shift in mri.shifts for p in shift.generate_patterns("P4", mri.slot_minutes)
    }
    return [
        Duty(
            name=name,
            need=0,
            max=1 if scanners[scanner].plannings else "any",
            tags=(scanner, pattern.shift, pattern.name),
            requires=(
                *_get_required_labels(scanners[scanner]),
                *_get_required_labels(shifts[pattern]),
            ),
            start=to_time(pattern.start),
            end=to_time(pattern.end),
        )
        for name, (scanner, pattern) in mri.posts.items()
    ]


def build_mri_groups(mri: MriSettings) -> list[Group]:
    """Return the skills and groups that the settings name, whether or not anyone has them."""
    sources: list[Scanner | Shift] = [*mri.scanners, *mri.shifts]
    names = [name for source in sources for name in _get_required_labels(source)]
    names += [category.skill for category in mri.categories if category.skill]
    return [Group(name=name) for name in dict.fromkeys(names)]


def expand_mri_tags(mri: MriSettings, rule: Rule) -> Rule:
    """Expand the words scanner, shift and planning in a `same` rule's `by` to all such tags."""
    if not isinstance(rule, Same):
        return rule
    posts = mri.posts.values()
    tags = {
        "scanner": [post.scanner for post in posts],
        "shift": [post.pattern.shift for post in posts],
        "planning": [post.pattern.name for post in posts],
    }
    by = dict.fromkeys(tag for word in rule.by for tag in tags.get(word, [word]))
    return rule.model_copy(update={"by": tuple(by)})


def with_closures(department: Department, closures: Iterable[Closure]) -> Department:
    """Return the department with these closures added, if it has scanners."""
    if (mri := department.mri) is None:
        return department
    closed = mri.model_copy(update={"closures": (*mri.closures, *closures)})
    return replace(department, mri=closed)


def _get_required_labels(source: Scanner | Shift) -> tuple[str, ...]:
    return (source.name,) if source.requires is None else source.requires
