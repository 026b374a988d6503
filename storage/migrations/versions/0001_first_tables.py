"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _department(table: str) -> sa.Column[str]:
    key = sa.ForeignKey("departments.key", name=f"{table}_department")
    return sa.Column("department", sa.String(), key, nullable=False)


def _numbered(table: str, *columns: sa.schema.SchemaItem) -> None:
    number = sa.Column("id", sa.Integer(), primary_key=True)
    op.create_table(table, number, _department(table), *columns, sqlite_autoincrement=True)


def upgrade() -> None:
    op.create_table(
        "departments",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("directory", sa.String(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("files", sa.LargeBinary(), nullable=False),
        sa.Column("refused_digest", sa.String(), nullable=True),
        sa.Column("address", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("key", name="departments_key"),
    )
    _numbered(
        "audit",
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("who", sa.String(), nullable=False),
        sa.Column("what", sa.String(), nullable=False),
        sa.Column("approved_by", sa.String(), nullable=False),
    )
    op.create_index("audit_by_department", "audit", ["department"])
    _numbered(
        "closures",
        sa.Column("scanner", sa.String(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("from_time", sa.Time(), nullable=True),
        sa.Column("to_time", sa.Time(), nullable=True),
        sa.Column("withdrawn_at", sa.DateTime(), nullable=True),
    )
    op.create_index("closures_by_department_last", "closures", ["department", "last"])
    _numbered(
        "jobs",
        sa.Column("lane", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("subject", sa.String(), nullable=False),
        sa.Column("payload", sa.JSON(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("stop", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
    )
    op.create_table(
        "marks",
        _department("marks"),
        sa.Column("name", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("department", "name", name="marks_key"),
    )
    _numbered(
        "people",
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("email", sa.String(), nullable=False),
        sa.Column("slack_id", sa.String(), nullable=False),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("active", sa.Boolean(), nullable=False),
        sa.Column("preferences", sa.JSON(), nullable=False),
    )
    op.create_index("people_by_department", "people", ["department"])
    op.create_index("people_by_email", "people", ["email"])
    op.create_index("people_by_slack_id", "people", ["slack_id"])
    _numbered(
        "uploads",
        sa.Column("filename", sa.String(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
    )
    _numbered(
        "versions",
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("proposal_id", sa.Integer(), nullable=True),
        sa.Column("published_at", sa.DateTime(), nullable=False),
        sa.UniqueConstraint("proposal_id", name="versions_one_proposal_id"),
    )
    op.create_index(
        "versions_by_department_start_number",
        "versions",
        ["department", "start", "number"],
        unique=True,
    )
    _numbered(
        "absences",
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="absences_person_id"),
            nullable=False,
        ),
        sa.Column("reported_at", sa.DateTime(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("from_time", sa.Time(), nullable=True),
        sa.Column("to_time", sa.Time(), nullable=True),
        sa.Column("withdrawn_at", sa.DateTime(), nullable=True),
    )
    op.create_index("absences_by_department_last", "absences", ["department", "last"])
    op.create_table(
        "actuals",
        _department("actuals"),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="actuals_person_id"),
            nullable=False,
        ),
        sa.Column("duty", sa.String(), nullable=False),
        sa.Column("amount", sa.Double(), nullable=False),
        sa.PrimaryKeyConstraint("department", "day", "person_id", "duty", name="actuals_key"),
    )
    _numbered(
        "links",
        sa.Column("token", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="links_person_id"),
            nullable=True,
        ),
        sa.UniqueConstraint("token", name="links_one_token"),
    )
    op.create_index(
        "links_by_department_kind_person_id", "links", ["department", "kind", "person_id"]
    )
    _numbered(
        "moves",
        sa.Column(
            "version_id",
            sa.Integer(),
            sa.ForeignKey("versions.id", name="moves_version_id"),
            nullable=False,
        ),
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="moves_person_id"),
            nullable=False,
        ),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("imposed", sa.Boolean(), nullable=False),
        sa.Column("confirmed_at", sa.DateTime(), nullable=True),
        sa.Column("chase_at", sa.DateTime(), nullable=True),
    )
    op.create_index("moves_by_department_last", "moves", ["department", "last"])
    _numbered(
        "offers",
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("duty", sa.String(), nullable=False),
        sa.Column(
            "offered_by",
            sa.Integer(),
            sa.ForeignKey("people.id", name="offers_offered_by"),
            nullable=False,
        ),
        sa.Column("trades", sa.JSON(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
    )
    op.create_index("offers_by_department_state", "offers", ["department", "state"])
    _numbered(
        "outbox",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("recipient", sa.String(), nullable=False),
        sa.Column("topic", sa.String(), nullable=True),
        sa.Column("message", sa.JSON(), nullable=False),
        sa.Column("replaces_id", sa.Integer(), nullable=True),
        sa.Column(
            "home_of",
            sa.Integer(),
            sa.ForeignKey("people.id", name="outbox_home_of"),
            nullable=True,
        ),
        sa.Column("attachment", sa.String(), nullable=True),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("tried", sa.Boolean(), nullable=False),
        sa.Column("channel", sa.String(), nullable=True),
        sa.Column("ts", sa.String(), nullable=True),
        sa.Column("error", sa.String(), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
    )
    op.create_index("outbox_by_department_topic", "outbox", ["department", "topic"])
    op.create_index("outbox_by_state", "outbox", ["state"])
    _numbered(
        "periods",
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=False),
        sa.Column(
            "version_id",
            sa.Integer(),
            sa.ForeignKey("versions.id", name="periods_version_id"),
            nullable=False,
        ),
    )
    op.create_index("periods_by_department_end", "periods", ["department", "end"], unique=True)
    _numbered(
        "proposals",
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("start", sa.Date(), nullable=False),
        sa.Column("end", sa.Date(), nullable=False),
        sa.Column(
            "base_id",
            sa.Integer(),
            sa.ForeignKey("versions.id", name="proposals_base_id"),
            nullable=True,
        ),
        sa.Column("inputs", sa.String(), nullable=False),
        sa.Column("ask", sa.JSON(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("summary", sa.JSON(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
        sa.Column("outcome", sa.String(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("needed_by", sa.DateTime(), nullable=False),
        sa.Column("chased", sa.Integer(), nullable=False),
        sa.Column("chased_at", sa.DateTime(), nullable=False),
    )
    op.create_index("proposals_by_department_state", "proposals", ["department", "state"])
    _numbered(
        "requests",
        sa.Column(
            "person_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="requests_person_id"),
            nullable=False,
        ),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sa.Column("duty", sa.String(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
    )
    op.create_index("requests_by_department_last", "requests", ["department", "last"])
    _numbered(
        "swaps",
        sa.Column(
            "asker_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="swaps_asker_id"),
            nullable=False,
        ),
        sa.Column(
            "colleague_id",
            sa.Integer(),
            sa.ForeignKey("people.id", name="swaps_colleague_id"),
            nullable=False,
        ),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("trade", sa.JSON(), nullable=False),
        sa.Column("state", sa.String(), nullable=False),
    )
    op.create_index("swaps_by_department_state", "swaps", ["department", "state"])
