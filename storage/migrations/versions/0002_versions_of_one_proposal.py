"""One proposal may publish a version of each of several periods."""

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    with op.batch_alter_table("versions", table_kwargs={"sqlite_autoincrement": True}) as versions:
        versions.drop_constraint("versions_one_proposal_id", type_="unique")
    op.create_index(
        "versions_by_proposal_id_start", "versions", ["proposal_id", "start"], unique=True
    )
