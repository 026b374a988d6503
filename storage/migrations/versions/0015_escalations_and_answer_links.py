"""Channels beside Slack, the links that answer their messages, and escalation."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    def build_department_column(table: str) -> sa.Column[str]:
        key = sa.ForeignKey("departments.key", name=f"{table}_department")
        return sa.Column("department", sa.String(), key, nullable=False)

    op.add_column(
        "departments", sa.Column("channel_names", sa.JSON(), nullable=False, server_default="[]")
    )
    op.add_column("outbox", sa.Column("mentions", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("outbox", sa.Column("escalation_id", sa.Integer()))
    op.add_column(
        "outbox", sa.Column("is_forwarded", sa.Boolean(), nullable=False, server_default="0")
    )
    op.create_table(
        "escalations",
        sa.Column("id", sa.Integer(), primary_key=True),
        build_department_column("escalations"),
        sa.Column("recipient_ids", sa.JSON(), nullable=False),
        sa.Column("unreachable_ids", sa.JSON(), nullable=False),
        sa.Column("caller_ids", sa.JSON(), nullable=False),
        sa.Column("proposal_id", sa.Integer()),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sqlite_autoincrement=True,
    )
    person_key = sa.ForeignKey("people.id", name="answer_links_person_id")
    op.create_table(
        "answer_links",
        sa.Column("id", sa.Integer(), primary_key=True),
        build_department_column("answer_links"),
        sa.Column("person_id", sa.Integer(), person_key, nullable=False),
        sa.Column("message_id", sa.Integer(), nullable=False),
        sa.Column("token_hash", sa.String(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.UniqueConstraint("token_hash", name="answer_links_one_token_hash"),
        sqlite_autoincrement=True,
    )
