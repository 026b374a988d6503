"""Stable keys for people and duties, and the revisions of a department's configuration.

Stored data already holds current names, so each name becomes its own key. With no revisions, the
stored configuration is in force on all earlier days.
"""

from itertools import count

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("people", sa.Column("key", sa.String(), nullable=False, server_default=""))
    _assign_person_keys()
    op.add_column(
        "departments", sa.Column("history_etag", sa.String(), nullable=False, server_default="")
    )
    _create_table(
        "duties",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
    )
    op.create_index("duties_by_department_key", "duties", ["department", "key"], unique=True)
    _create_table(
        "config_revisions",
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("created_by", sa.String(), nullable=False),
        sa.Column("effective_at", sa.DateTime(), nullable=False),
        sa.Column("changes", sa.JSON(), nullable=False),
    )
    op.create_index("config_revisions_by_department", "config_revisions", ["department"])


def _create_table(name: str, *columns: sa.schema.SchemaItem) -> None:
    department = sa.ForeignKey("departments.key", name=f"{name}_department")
    op.create_table(
        name,
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("department", sa.String(), department, nullable=False),
        *columns,
        sqlite_autoincrement=True,
    )


def _assign_person_keys() -> None:
    """Gives each person the name that stored proposals use: a namesake who left has a suffix."""
    connection, used = op.get_bind(), set()
    query = sa.text("SELECT id, department, name FROM people ORDER BY NOT active, id")
    for person_id, department, name in connection.execute(query).all():
        key, numbers = name, count(1)
        while (department, key) in used:
            key = f"{name} (left, {n})" if (n := next(numbers)) > 1 else f"{name} (left)"
        used.add((department, key))
        update = sa.text("UPDATE people SET key = :key WHERE id = :id")
        connection.execute(update, {"key": key, "id": person_id})
