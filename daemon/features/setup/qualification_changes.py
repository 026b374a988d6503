"""Describes how an edit changes who can be planned on which duty."""

from collections import defaultdict

from radshift.model.department import Department
from radshift.model.department.formatting import format_list

MAX_LISTED_NAMES = 12


def describe_qualification_changes(old: Department, new: Department) -> list[str]:
    """Return a sentence for each set of people who gain, or lose, the same duties."""
    names_by_clause: dict[str, list[str]] = defaultdict(list)
    for name, duties in new.qualified_duties.items():
        old_duties = old.qualified_duties.get(name, frozenset())
        changes = {
            "can be planned on": duties - old_duties,
            "can no longer be planned on": (old_duties - duties) & new.duties_by_name.keys(),
        }
        for verb, changed_duties in changes.items():
            if changed_duties:
                clause = f"{verb} {format_list(sorted(changed_duties), MAX_LISTED_NAMES)}"
                names_by_clause[clause].append(name)
    return [
        f"{format_list(names, MAX_LISTED_NAMES)} {clause}."
        for clause, names in names_by_clause.items()
    ]


def list_qualification_warnings(old: Department, new: Department) -> list[str]:
    """Return a warning for each new person who can do no duty, or a duty that needs no skill."""
    warnings = []
    for name in new.people_by_name.keys() - old.people_by_name.keys():
        duties = sorted(new.qualified_duties[name])
        if not duties:
            warnings.append(f'{name} would never be planned: choose their duties under "Can do".')
        elif unrestricted := [duty for duty in duties if not new.duties_by_name[duty].requires]:
            warnings.append(
                f"{name} can be planned on {format_list(unrestricted, MAX_LISTED_NAMES)} whatever "
                'their skills, as everyone can. Under "Can do", untick what they should not do.'
            )
    return warnings
