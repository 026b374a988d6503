"""Leave may be for a part of the day."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("requests", sa.Column("from_time", sa.Time(), nullable=True))
    op.add_column("requests", sa.Column("to_time", sa.Time(), nullable=True))
