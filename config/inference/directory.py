"""Builds the files of an inferred department directory."""

from dataclasses import replace
from pathlib import PurePath

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.inference.document import render_department_toml
from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.history import History
from radshift.config.inference.parameters import PENALTIES
from radshift.config.inference.people import infer_staff_cells
from radshift.config.inference.requests import infer_request_rows
from radshift.config.inference.rules.inferred_rule import InferredRule
from radshift.config.inference.rules.pipeline import infer_rules
from radshift.config.inference.sample import Sample
from radshift.config.inference.staff_lists import StaffList
from radshift.config.io.settings import FileSettings
from radshift.config.schema.syntax import SETTINGS_FILE
from radshift.config.tables.requests import serialize_requests
from radshift.config.writing.tables import serialize_csv
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule

Files = dict[str, bytes]


def infer_config_files(
    sample: Sample, file_settings: FileSettings, timezone: str, staff: StaffList
) -> Files:
    """Return department.toml and the tables inferred from `sample`, by file name.

    A hard rule that the full history violates gets a penalty: the sample excludes outside help and
    unscheduled weeks, where a pattern may not hold.
    """
    history, duties = sample.history, InferredDuties(sample)
    rules = infer_rules(duties)
    heading = {"format": 1, "name": PurePath(history.file).stem, "timezone": timezone}
    tables = {
        "staff.csv": staff.with_aliases(history.aliases).serialize_merged(
            infer_staff_cells(sample, rules)
        ),
        "requests.csv": serialize_requests(
            [*staff.requests, *infer_request_rows(history, duties.hours)]
        ),
    }
    if demand := duties.list_dated_coverage():
        tables["demand.csv"] = serialize_csv(("Date", "Duty", "Need", "Gap penalty"), demand)

    def build_files(rules: list[InferredRule]) -> Files:
        text = render_department_toml(
            heading, file_settings.model_dump(exclude_defaults=True), duties, rules
        )
        return {SETTINGS_FILE: text.encode(), **tables, **staff.other_tables}

    violated = _find_violated_hard_rules(build_files(rules), history)
    penalty_setting = {"penalty": PENALTIES.rest}
    return build_files(
        [
            replace(r, settings={**r.settings, **penalty_setting}) if r.name in violated else r
            for r in rules
        ]
    )


def _find_violated_hard_rules(files: Files, history: History) -> set[str]:
    try:
        department = load_config(files).department
    except InvalidInputError:  # an error in the given staff list, which `init` reports
        return set()
    hard = tuple(
        rule for rule in department.rules if rule.penalty is None and not rule.is_objective
    )
    problem = Problem(replace(department, rules=hard), history.first, history.last)
    score = check(problem, Schedule(history.first, history.last, history.assignments))
    return {violation.rule for violation in score.broken}
