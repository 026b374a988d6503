"""What calendars need to follow edits of the folder: revisions, and when someone left."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("people", sa.Column("left_at", sa.DateTime(), nullable=True))
    # When they left was not recorded, so all that is past stays as it was shown.
    op.execute("UPDATE people SET left_at = CURRENT_TIMESTAMP WHERE NOT active")
    op.create_table(
        "revisions",
        sa.Column(
            "department",
            sa.String(),
            sa.ForeignKey("departments.key", name="revisions_department"),
            nullable=False,
        ),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="revisions_person_id"),
            nullable=False,
        ),
        sa.Column("duty", sa.String(), nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("department", "day", "person_id", "duty", name="revisions_key"),
    )
