"""Infers the staff table from a schedule."""

from collections.abc import Sequence

from radshift.config.inference.rules.inferred_rule import InferredRule
from radshift.config.inference.sample import Sample, Tenure


def infer_staff_cells(sample: Sample, rules: Sequence[InferredRule]) -> dict[str, dict[str, str]]:
    """Return each person's staff cells by header, with the groups and columns of `rules`."""
    history = sample.history
    cells = {}
    for name in sorted(history.people):
        start, end = sample.tenures.get(name, Tenure())
        groups = [group for rule in rules for group, names in rule.groups.items() if name in names]
        cells[name] = {
            "Email": history.emails.get(name, ""),
            "Start": str(start or ""),
            "End": str(end or ""),
            "Groups": "; ".join(dict.fromkeys(groups)),
            "Skills": "; ".join(sorted(history.skills[name])),
            **{
                header: column.get(name, "")
                for rule in rules
                for header, column in rule.columns.items()
            },
        }
    return cells
