"""A department records whether its daemon runs with Slack."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    op.add_column(
        "departments", sa.Column("has_slack", sa.Boolean(), nullable=False, server_default="1")
    )
