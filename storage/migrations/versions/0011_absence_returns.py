"""An absence records when a return to work ended it."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column("absences", sa.Column("returned_at", sa.DateTime(), nullable=True))
