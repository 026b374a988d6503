"""Moves that their people have said they can't make."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "refusals",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column(
            "department",
            sa.String(),
            sa.ForeignKey("departments.key", name="refusals_department"),
            nullable=False,
        ),
        sa.Column(
            "move_id",
            sa.Integer(),
            sa.ForeignKey("moves.id", name="refusals_move_id"),
            nullable=False,
        ),
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="refusals_person_id"),
            nullable=False,
        ),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("duties", sa.JSON(), nullable=False),
        sa.Column("before", sa.JSON(), nullable=False),
        sa.Column("refused_at", sa.DateTime(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("refusals_by_department_day", "refusals", ["department", "day"])
