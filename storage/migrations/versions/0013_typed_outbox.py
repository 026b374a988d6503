"""The outbox stores a typed result, a person and a channel, in place of Block Kit alone."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    # The defaults describe the existing rows. Their payload, {"blocks": [...]}, stays as it is.
    op.add_column(
        "outbox", sa.Column("channel_name", sa.String(), nullable=False, server_default="slack")
    )
    op.add_column(
        "outbox", sa.Column("kind", sa.String(), nullable=False, server_default="Prerendered")
    )
    op.execute(
        "ALTER TABLE outbox ADD COLUMN person_id INTEGER "
        "CONSTRAINT outbox_person_id REFERENCES people (id)"
    )
    op.execute(
        """
        UPDATE outbox SET person_id = (
            SELECT id FROM people
            WHERE people.department = outbox.department
                AND outbox.recipient != ''
                AND outbox.recipient IN (people.slack_id, people.email)
            ORDER BY active DESC, id DESC LIMIT 1
        )
        """
    )
