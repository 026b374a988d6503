"""The identity that a department shares with its directory's marker file."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.add_column("departments", sa.Column("uuid", sa.String(), nullable=True))
