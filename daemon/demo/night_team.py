"""The demo's addition to its example: two people who share Sunday night and its backup."""

from collections.abc import Mapping
from datetime import date

from radshift.model.schedule import Assignment

NIGHT_ASSIGNEE, BACKUP_ASSIGNEE = "Yara Haddad", "Teo Marsh"

# As "outside" duties of people who do nothing else, they leave the example's own plan as it is.
_SETTINGS = """
[approval]
automatic_backup = true

[[group]]
name = "night team"
where = { Fellowship = "Nights" }

[[duty]]
name = "Night"
days = "sun"
start = 19:00:00
end = 07:00:00
tags = ["outside"]
requires = ["night team"]

[[duty]]
name = "Backup"
days = "sun"
backup_for = "Night"
tags = ["outside"]
requires = ["night team"]

[[rule]]
name = "The night team works nights"
kind = "never"
people = "night team"
except_duties = ["Night", "Backup"]
"""


def add_night_team(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the example's files with the team, its duties and its phone numbers added."""
    header, *rows = files["staff.csv"].decode().splitlines()
    for number, name in enumerate((NIGHT_ASSIGNEE, BACKUP_ASSIGNEE), 1):
        email = f"{name.lower().replace(' ', '.')}@example.org"
        cells = {"Name": name, "Email": email, "Fellowship": "Nights", "Max days": "1"}
        rows.append(",".join(cells.get(c, "") for c in header.split(",")) + f",555-010{number}")
    return {
        **files,
        "staff.csv": "\n".join([f"{header},Phone", *rows, ""]).encode(),
        "department.toml": files["department.toml"] + _SETTINGS.encode(),
    }


def build_night_assignments(sunday: date) -> frozenset[Assignment]:
    """Return the team's duties on a Sunday."""
    return frozenset(
        [Assignment(sunday, "Night", NIGHT_ASSIGNEE), Assignment(sunday, "Backup", BACKUP_ASSIGNEE)]
    )
