"""A swap records how it ended."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"


def upgrade() -> None:
    op.add_column("swaps", sa.Column("outcome", sa.String(), nullable=True))
