"""The handler of `radshift proposals`."""

from collections.abc import Iterator
from datetime import date

from radshift.daemon.cli.arguments.slack_fallback import ProposalsArguments
from radshift.daemon.cli.database import read_department
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import load_summary
from radshift.storage.tables import ProposalRow
from radshift.templates.formatting import phrases


def run_proposals(args: ProposalsArguments) -> None:
    with read_department(args.directory, args.db) as uow:
        descriptions = [
            "\n  ".join(_format_proposal(uow, proposal)) for proposal in uow.list_open_proposals()
        ]
        if uow.list_queued_specs(date.min, date.max):
            descriptions.append("One is still to be worked out, which needs the daemon running.")
    print("\n\n".join(descriptions) or "Nothing waits for a decision.")


def _format_proposal(uow: UnitOfWork, proposal: ProposalRow) -> Iterator[str]:

    summary = load_summary(proposal)
    yield f"{proposal.id}: {summary.title}"
    yield from map(phrases.format_absence, summary.out)
    yield from map(phrases.format_move, summary.changes)
    yield from summary.slots
    yield from (
        f"Uncovered: {phrases.format_gap(gap)}" for gap in (*summary.gaps, *summary.unfilled)
    )
    yield from (f"Breaks: {violation}" for violation in (*summary.broken, *summary.bent))
    yield from filter(None, [summary.reason, summary.verdict, summary.older.text])
    yield f"{uow.base_url}/desk/inbox#proposal-{proposal.id}"
