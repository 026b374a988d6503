"""Applies the --duties option, and keeps what other layers have published."""

from dataclasses import replace

from radshift.config.errors import InvalidInputError, quote_text, suggest_correction
from radshift.config.folder import DepartmentConfig
from radshift.daemon.cli.problems import DatabaseBackedConfig
from radshift.model.department import Department
from radshift.model.problem import Problem


def select_layer(problem: Problem, config: DepartmentConfig, labels: list[str] | None) -> Problem:
    """Return the plan `problem` for only the duties and tags in `labels`, by default all.

    Other duties stay as the --keep schedule or the database has them. Without `labels`, the days
    that are only partly published keep their published duties.
    """
    department = problem.department
    duties = _parse_duties(department, labels) if labels else frozenset(department.duties_by_name)
    if kept := problem.previous_plan:
        omitted = department.duties_by_name.keys() - kept.assignee_counts.keys()
        return (
            problem.as_layer(duties, kept.without_duties(duties | omitted)) if labels else problem
        )
    if isinstance(config, DatabaseBackedConfig):
        # SQLAlchemy is loaded only if the department has a database.
        from radshift.daemon.cli.stored_inputs import load_stored_schedule

        published = load_stored_schedule(config.directory, config.database, config, problem)
        if labels:
            published = published.without_duties(duties)
        else:
            partial_days = {day for day, _ in published.unplanned}
            replanned = {
                (d, duty) for d in problem.days if d not in partial_days for duty in duties
            }
            published = replace(
                published.edited(remove=(a for a in published.assignments if a[:2] in replanned)),
                unplanned=published.unplanned | replanned,
            )
        if published.assignments:
            return problem.as_layer(duties, published)
    return problem.as_layer(duties, None)


def _parse_duties(department: Department, labels: list[str]) -> frozenset[str]:
    """Return the duties that `labels` name, ignoring case."""
    if department.mri:
        raise InvalidInputError.from_issue("--duties", "[mri] plans all duties with the grid")
    known = [label for duty in department.duties for label in (duty.name, *duty.tags)]
    matches: list[str] = []
    for label in labels:
        if not (found := [k for k in known if k.casefold() == label.strip().casefold()]):
            hint = suggest_correction(label, set(known))
            raise InvalidInputError.from_issue(
                "--duties", f"{quote_text(label)} is no duty or tag: {hint}"
            )
        matches += [label] if label in found else found
    return department.find_duties(tuple(matches))
