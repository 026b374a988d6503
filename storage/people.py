"""A department's people, who keep their ids through changes of name and of email."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence

from sqlalchemy import and_, or_, select
from sqlalchemy.orm import Session, aliased

from radshift.model.department.staff import Person
from radshift.storage.keys import allocate_key, assign_labels, invalidate_key_index
from radshift.storage.records import Repository
from radshift.storage.tables import PersonRow


class StaffIndex:
    """A department's people by id and by name.

    Schedules name people, so `names` and `ids` are one to one, leavers included.
    """

    def __init__(self, records: Repository) -> None:
        rows = records.find_rows(PersonRow)
        self.by_id = {row.id: row for row in rows}
        self.active = sorted((row for row in rows if row.active), key=lambda row: row.name)
        labels = assign_labels(PersonRow, ((row.key, row.name, row.active) for row in rows))
        self.ids = {labels[row.key]: row.id for row in (*self.active, *rows)}
        self.names = {id: name for name, id in self.ids.items()}

    def get_by_name(self, name: str) -> PersonRow:
        return self.by_id[self.ids[name]]

    def filter_by_role(self, *roles: str) -> list[PersonRow]:
        return [row for row in self.active if row.role in roles]

    def simulate_departures(self, names: Collection[str]) -> None:
        """Treat `names` as inactive in this index only. Their rows are unchanged."""
        self.active = [row for row in self.active if row.name not in names]
        for name in names:
            self.by_id[self.ids[name]] = PersonRow(id=self.ids[name], name=name, active=False)


def find_memberships(session: Session, slack_id: str, email: str | None) -> list[PersonRow]:
    """Return a Slack account's active row in each department, by Slack ID or else by email."""
    matches = [PersonRow.slack_id == slack_id]
    if email:
        matches.append((PersonRow.email == email.casefold()) & (PersonRow.slack_id == ""))
    query = select(PersonRow).where(or_(*matches), PersonRow.active).order_by(PersonRow.id)
    rows_by_department: dict[str, PersonRow] = {}
    for row in session.scalars(query):
        if row.slack_id or row.department not in rows_by_department:
            rows_by_department[row.department] = row
    return list(rows_by_department.values())


def synchronise_people(
    records: Repository, staff: Sequence[Person], new_hires: Collection[str] = ()
) -> None:
    """Update the people's rows from `staff`, and deactivate those that it no longer has.

    `new_hires` names those to whom the table has just given a future start date.
    """
    rows = records.find_rows(PersonRow)
    matched_rows = _match_rows(rows, staff, new_hires)
    for row in set(rows) - set(matched_rows.values()):
        row.active = False
    used_keys = {row.key for row in rows}
    for person in staff:
        if person.name in matched_rows:
            _update_row(matched_rows[person.name], person)
        else:
            records.add(_update_row(PersonRow(key=allocate_key(person.name, used_keys)), person))
    invalidate_key_index(records.session, records.department, PersonRow)


def get_slack_id(person: Person) -> str:
    """Return what the staff table's Slack ID column says, or "" if it says nothing."""
    columns = {header.casefold(): cell for header, cell in person.columns.items()}
    return columns.get("slack id", "").upper()


def _match_rows(
    rows: list[PersonRow], staff: Sequence[Person], new_hires: Collection[str]
) -> dict[str, PersonRow]:
    """Matches the staff to their existing rows, by name.

    This is rule-based record linkage: each pass takes weaker evidence, among the rows that are
    left.
    """
    matched_rows: dict[str, PersonRow] = {}
    names_in_use = {row.name for row in rows if row.active}

    def match_by_column(
        column: str,
        get_values: Callable[[Person], Iterable[str]],
        is_compatible: Callable[[PersonRow, Person], bool],
    ) -> None:
        used_rows, unmatched_rows = set(matched_rows.values()), defaultdict(list)
        for row in sorted(rows, key=lambda row: (not row.active, -row.id)):
            if row not in used_rows:
                unmatched_rows[getattr(row, column)].append(row)
        for person in (person for person in staff if person.name not in matched_rows):
            candidates = (
                row for value in get_values(person) if value for row in unmatched_rows[value]
            )
            if matched_row := next(
                (r for r in candidates if r not in used_rows and is_compatible(r, person)), None
            ):
                matched_rows[person.name] = matched_row
                used_rows.add(matched_row)

    def has_same_name(row: PersonRow, person: Person) -> bool:
        return row.name == person.name

    def has_same_account(row: PersonRow, person: Person) -> bool:
        return not _are_conflicting(row.slack_id, get_slack_id(person))

    def is_name_sufficient(row: PersonRow, person: Person) -> bool:
        if not row.active:
            return not (row.address or person.email or get_slack_id(person) or is_new(person))
        new_email = _are_conflicting(row.email, person.email.casefold())
        return not (new_email and (is_new(person) or not has_same_account(row, person)))

    def is_new(person: Person) -> bool:
        return person.name in new_hires

    def get_former_names(person: Person) -> Iterable[str]:
        return () if person.name in names_in_use else person.aliases

    match_by_column("email", _get_emails, has_same_name)
    match_by_column("slack_id", _get_slack_ids, has_same_name)
    match_by_column("slack_id", _get_slack_ids, lambda row, person: True)
    match_by_column(
        "email", _get_emails, lambda row, person: row.active and has_same_account(row, person)
    )
    match_by_column(
        "name", get_former_names, lambda row, person: row.active and is_name_sufficient(row, person)
    )
    match_by_column(
        "name", _get_names, lambda row, person: row.active and is_name_sufficient(row, person)
    )
    match_by_column("email", _get_emails, has_same_account)
    match_by_column(
        "email", lambda person: map(str.casefold, person.aliases), lambda row, person: True
    )
    match_by_column("name", lambda person: (person.name, *person.aliases), is_name_sufficient)
    return matched_rows


def _get_names(person: Person) -> list[str]:
    return [person.name]


def _get_emails(person: Person) -> list[str]:
    return [person.email.casefold()]


def _get_slack_ids(person: Person) -> list[str]:
    return [get_slack_id(person)]


def _are_conflicting(first: str, second: str) -> bool:
    """Return whether `first` and `second` differ. An empty value conflicts with nothing."""
    return bool(first and second and first != second)


def _update_row(row: PersonRow, person: Person) -> PersonRow:
    """Copies a person's details into their row, and makes it active."""
    row.name, row.email, row.role = person.name, person.email.casefold(), person.role
    row.slack_id, row.active = get_slack_id(person), True
    return row


def find_shared_people(records: Repository) -> dict[str, dict[str, str]]:
    """Return by other department the active people with the same email or Slack id as one here.

    Each department maps their names there to their names here.
    """
    other = aliased(PersonRow)
    query = select(other.department, other.name, PersonRow.name).where(
        PersonRow.department == records.department,
        other.department != records.department,
        PersonRow.active,
        other.active,
        or_(
            and_(PersonRow.email != "", other.email == PersonRow.email),
            and_(PersonRow.slack_id != "", other.slack_id == PersonRow.slack_id),
        ),
    )
    names: dict[str, dict[str, str]] = {}
    for department, other_name, name in records.session.execute(query):
        names.setdefault(department, {})[other_name] = name
    return dict(sorted(names.items()))
