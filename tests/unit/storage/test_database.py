from contextlib import closing
from datetime import date, time

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import event

from radshift.model.department.staff import Person
from radshift.model.schedule import Assignment, Schedule, Slot
from radshift.storage.content import VersionContent, pack_content, unpack_content
from radshift.storage.database import Database
from radshift.storage.keys import NameMap
from radshift.storage.people import StaffIndex, find_memberships, synchronise_people
from radshift.storage.records import Repository
from radshift.storage.tables import Base, DepartmentRow, PersonRow

DAY = date(2027, 1, 11)


@pytest.fixture
def database(tmp_path):
    with closing(Database(tmp_path / "radshift.db")) as database:
        with database.begin_write() as session:
            for key in "ab":
                session.add(DepartmentRow(key=key, name=key, directory=key, digest="", files=b""))
        yield database


def synchronise_staff(database, key, *staff):
    with database.begin_write() as session:
        synchronise_people(Repository(session, key), staff)
        return {row.name: row.id for row in StaffIndex(Repository(session, key)).active}


def test_migrations_match_the_models(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
    tables = Base.metadata.tables
    assert [name for name in tables if "department" not in tables[name].c] == ["departments"]


def test_failed_transaction_rolls_back(database):
    with pytest.raises(ZeroDivisionError), database.begin_write() as session:
        assert Repository(session, "a").claim_idempotency_key("plan")
        raise ZeroDivisionError
    with database.begin_write() as session:
        assert [Repository(session, key).claim_idempotency_key("plan") for key in "aab"] == [
            True,
            False,
            True,
        ]


def test_people_keep_their_ids(database):
    first = synchronise_staff(
        database, "a", Person("Ana", "ana@x.org"), Person("Ben", "ben@x.org"), Person("Cy")
    )
    renamed = Person("Anna", "ANA@x.org"), Person("Ben", "b@y.org"), Person("Cyd", aliases=("Cy",))
    assert list(synchronise_staff(database, "a", *renamed).values()) == list(first.values())
    assert synchronise_staff(database, "a", Person("Dee")) == {"Dee": 4}
    assert synchronise_staff(database, "a", Person("Ben", "b@y.org")) == {"Ben": first["Ben"]}


def build_person(email="", slack="", name="Ben", aliases=()):
    return Person(name, email, aliases=aliases, columns={"Slack ID": slack} if slack else {})


# Staff tables in turn, and the ids of the last one's people. The first table's are 1, 2...
HISTORIES = {
    "former name": (
        [build_person("a@x")],
        [build_person("b@x"), build_person("a@x", name="Ben A")],
        [2, 1],
    ),
    "former name, later": (
        [build_person("a@x")],
        [build_person("a@x", name="Ben A")],
        [build_person("b@x")],
        [2],
    ),
    "former name, no emails": (
        [build_person()],
        [build_person(), build_person(name="Ben A", aliases=("Ben",))],
        [2, 1],
    ),
    "an alias that stays": (
        [build_person(), build_person(name="Ben A")],
        [build_person(name="Ben A", aliases=("Ben",)), build_person()],
        [2, 1],
    ),
    "names exchanged": (
        [build_person("a@x"), build_person("b@x", name="Cy")],
        [build_person("a@x", name="Cy"), build_person("b@x")],
        [1, 2],
    ),
    "new email": ([build_person("a@x")], [build_person("b@x")], [1]),
    "first email": ([build_person()], [build_person("b@x")], [1]),
    "new name and email, same account": (
        [build_person("a@x", "U1")],
        [build_person("b@x", "U1", "Cy")],
        [1],
    ),
    "Slack ID corrected": ([build_person("a@x", "U1")], [build_person("a@x", "U2")], [1]),
    "same name, another account": ([build_person("a@x", "U1")], [build_person("b@x", "U2")], [2]),
    "a mailbox handed on": ([build_person("a@x", "U1")], [build_person("a@x", "U2", "Cy")], [2]),
    "a leaver's mailbox for a colleague": (
        [build_person("a@x"), build_person("b@x", name="Cy")],
        [build_person("b@x", name="Cy")],
        [build_person("a@x", name="Cy")],
        [2],
    ),
    "a leaver's name": ([build_person("a@x")], [], [build_person("b@x")], [2]),
    "a leaver's name, no email": ([build_person("a@x")], [], [build_person()], [2]),
    "the name of a leaver with no email": ([build_person()], [], [build_person("b@x")], [2]),
    "a leaver's name as an alias": (
        [build_person("a@x")],
        [],
        [build_person("b@x", "", "Cy", ("Ben",))],
        [2],
    ),
    "back under a new name": ([build_person("a@x")], [], [build_person("a@x", name="Cy")], [1]),
    "back with a new email": (
        [build_person("a@x")],
        [],
        [build_person("b@x", aliases=("A@x",))],
        [1],
    ),
    "back, never with an email": ([build_person()], [], [build_person()], [1]),
    "back in place of a namesake": (
        [build_person("a@x")],
        [],
        [build_person("b@x")],
        [build_person("a@x")],
        [1],
    ),
}


@pytest.mark.parametrize("history", HISTORIES)
def test_staff_are_matched_to_existing_rows(database, history):
    *tables, expected = HISTORIES[history]
    for staff in tables:
        ids = synchronise_staff(database, "a", *staff)
    assert [ids[person.name] for person in staff] == expected


def test_rows_with_the_same_name_get_unique_labels(database):
    for email in "a@x", "b@x", "c@x":
        synchronise_staff(database, "a")
        synchronise_staff(database, "a", build_person(email))
    with database.begin_read() as session:
        people = StaffIndex(Repository(session, "a"))
    assert people.ids == {"Ben (left)": 1, "Ben (left, 2)": 2, "Ben": 3}
    assert people.names == {id: name for name, id in people.ids.items()}


def test_an_account_has_one_row_in_a_department(database):
    synchronise_staff(database, "a", build_person("a@x"), build_person("b@x", "U1", "Cy"))
    with database.begin_read() as session:
        assert [row.name for row in find_memberships(session, "U1", "a@x")] == ["Cy"]


def test_no_department_reads_anothers_rows(database):
    id = synchronise_staff(database, "a", Person("Ana", "ana@x.org"))["Ana"]
    synchronise_staff(database, "b", Person("Ana", "ana@x.org", columns={"Slack ID": "U2"}))
    with database.begin_read() as session:
        assert Repository(session, "b").get(PersonRow, id) is None
        assert [row.department for row in find_memberships(session, "U1", "ana@x.org")] == ["a"]
        assert [row.department for row in find_memberships(session, "U2", None)] == ["b"]


def test_no_query_on_days_scans_the_history(database):
    queries = []
    event.listen(database.engine, "before_cursor_execute", lambda *call: queries.append(call[2:4]))
    with database.begin_read() as session:
        records = Repository(session, "a")
        assert not records.duty_index.names  # loaded once, for all days
        (
            records.list_absences(DAY),
            records.list_closures(DAY),
            records.list_requests(DAY, DAY, "granted"),
        )
        records.list_periods(DAY), records.list_versions(DAY), records.list_actuals(DAY, DAY)
        for query, values in queries[2:]:
            plan = session.connection().exec_driver_sql(f"EXPLAIN QUERY PLAN {query}", values)
            assert "(department=? AND " in plan.one().detail, query


def test_schedule_round_trips_under_new_names():
    def build_content(name):
        duty = Assignment(DAY, "Écho", name)
        grid = frozenset([Slot(DAY, "A", time(7, 30), "Neuro")])
        return VersionContent(
            Schedule(date(2027, 1, 4), DAY, frozenset([duty]), grid), frozenset([duty])
        )

    assert unpack_content(
        pack_content(build_content("Ana"), {"Ana": 7}, NameMap()), {7: "Anna"}, NameMap()
    ) == build_content("Anna")
