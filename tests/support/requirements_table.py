"""Renders the opening table of docs/rules.md. Run it as a module to rewrite that table."""

import re
from itertools import groupby

from radshift.config.editing.requirements import list_requirements
from tests.support.paths import REPOSITORY

RULES_PAGE = REPOSITORY / "docs" / "rules.md"
HEADER = "| Requirement | Kind | Keys |\n|---|---|---|\n"


def render_rules_page():
    """Return the text of docs/rules.md with its table rendered from the catalog."""
    rows = []
    for topic, requirements in groupby(list_requirements(), lambda entry: entry.topic):
        rows.append(f"| **{topic}** | | |\n")
        for entry in requirements:
            kind, keys = entry.reference or (
                f"[`{entry.kind}`](#{entry.kind})",
                ", ".join(f"`{key}`" for key in entry.keys),
            )
            rows.append(f"| {entry.example} | {kind} | {keys} |\n")
    table = re.compile(re.escape(HEADER) + r"(?:\|.*\n)+")
    return table.sub(lambda _: HEADER + "".join(rows), RULES_PAGE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    RULES_PAGE.write_text(render_rules_page(), encoding="utf-8")
