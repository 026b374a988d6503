"""Sick calls whose form is still open."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    def refers(column: str, kind: sa.Integer | sa.String, target: str) -> sa.Column[object]:
        key = sa.ForeignKey(target, name=f"unfinished_reports_{column}")
        return sa.Column(column, kind, key, nullable=False)

    op.create_table(
        "unfinished_reports",
        sa.Column("id", sa.Integer(), primary_key=True),
        refers("department", sa.String(), "departments.key"),
        refers("person_id", sa.Integer(), "people.id"),
        refers("sender_id", sa.Integer(), "people.id"),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("from_time", sa.Time(), nullable=True),
        sa.Column("to_time", sa.Time(), nullable=True),
        sqlite_autoincrement=True,
    )
