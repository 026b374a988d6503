"""A department's duties, which keep their keys through renames and retirement."""

from collections.abc import Collection, Mapping

from radshift.storage.keys import allocate_key, invalidate_key_index
from radshift.storage.records import Repository
from radshift.storage.tables import DutyRow


def synchronise_duties(
    records: Repository, names: Collection[str], renames: Mapping[str, str]
) -> None:
    """Makes `names` the active duties, after applying `renames` (new name by old name).

    Other duties are retired. A retired duty whose name is in `names` becomes active again.
    """
    rows = records.find_rows(DutyRow)
    for row in rows:
        if row.active:
            row.name = renames.get(row.name, row.name)
    rows_by_name = {row.name: row for row in sorted(rows, key=lambda row: row.active)}
    for row in rows:
        row.active = row.name in names and rows_by_name[row.name] is row
    used_keys = {row.key for row in rows}
    for name in names:
        if name not in rows_by_name:
            records.add(DutyRow(key=allocate_key(name, used_keys), name=name, active=True))
    invalidate_key_index(records.session, records.department, DutyRow)
