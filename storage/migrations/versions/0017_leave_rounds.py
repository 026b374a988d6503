"""Leave rounds and their bids."""

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    op.create_table(
        "leave_rounds",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column(
            "department",
            sa.String(),
            sa.ForeignKey("departments.key", name="leave_rounds_department"),
            nullable=False,
        ),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("deadline", sa.Date(), nullable=False),
        sa.Column("seed", sa.Integer(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("note", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="leave_rounds_key"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "leave_bids",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column(
            "department",
            sa.String(),
            sa.ForeignKey("departments.key", name="leave_bids_department"),
            nullable=False,
        ),
        sa.Column(
            "round_id",
            sa.Integer(),
            sa.ForeignKey("leave_rounds.id", name="leave_bids_round_id"),
            nullable=False,
        ),
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="leave_bids_person_id"),
            nullable=False,
        ),
        sa.Column("rank", sa.Integer(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("is_granted", sa.Boolean(), nullable=False),
        sa.Column("conflict", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="leave_bids_key"),
        sqlite_autoincrement=True,
    )
    op.create_index("leave_bids_by_round_id", "leave_bids", ["round_id"])
