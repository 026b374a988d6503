"""A department's rules as text for the terminal."""

from collections.abc import Collection, Iterator

from radshift.model.department import Department
from radshift.model.department.formatting import format_list
from radshift.model.rules import KINDS
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.coverage_minimums import build_duty_minimums

MAX_LISTED_NAMES = 40  # in one list


def format_rules(department: Department) -> Iterator[str]:
    """Yield a paragraph for each rule, and a last one on those that always hold."""
    kind_names = {kind: kind_name for kind_name, kind in KINDS.items()}
    for rule in (*department.get_rules(Rule), *build_duty_minimums(department)):
        attributes = [kind_names[kind] for kind in type(rule).__mro__ if kind in kind_names][:1]
        if not rule.is_objective:
            attributes.append(
                "hard" if rule.penalty is None else f"{rule.penalty:,.12g} for each breach"
            )
        yield f"{rule.name} ({', '.join(attributes)})"
        yield f"  {rule.format_description()}"
        yield from (f"  {line}" for line in _format_selection(rule, department))
        yield ""
    yield (
        f"{'Always on' if department.rules else 'There is no [[rule]] yet. Always on'}: cover, one "
        "duty at a time, qualifications, leave, availability, pins and wishes."
    )


def _format_selection(rule: Rule, department: Department) -> Iterator[str]:
    for role, people in rule.group_people_by_role(department).items():
        yield _format_name_list(role, [person.name for person in people], department.people_by_name)
    if rule.applies_to_schedule:
        selected_duties = rule.select_duties(department)
        yield _format_name_list(
            "Duties",
            [duty for duty in department.duties_by_name if duty in selected_duties],
            department.duties_by_name,
        )


def _format_name_list(label: str, names: list[str], all_names: Collection[str]) -> str:
    if len(names) == len(all_names) > 1:
        return f"{label}: all {len(names)}"
    return f"{label}: {format_list(names, MAX_LISTED_NAMES) or 'none'}"
