"""The handler of `radshift approve`."""

import typer

from radshift.daemon.cli.arguments.slack_fallback import ApproveArguments
from radshift.daemon.cli.database import get_person_by_name, write_department
from radshift.daemon.features.proposals.proposal_mapper import load_summary
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.drafts import PlanHasEdits
from radshift.model.messages.proposals import ApproveProposal
from radshift.storage.states import ProposalState
from radshift.storage.tables import ProposalRow


def run_approve(args: ApproveArguments) -> None:
    with write_department(args.directory, args.db, must_exist=True) as uow:
        answer = REGISTRY.execute_command(
            uow, get_person_by_name(uow, args.chief, "--as"), ApproveProposal(proposal=args.number)
        )
        proposal = uow.records.get_required(ProposalRow, args.number)
        moved = sorted({change.name for change in load_summary(proposal).changes})
        if proposal.state == ProposalState.APPROVED:
            uow.add_audit_entry(
                "the command line", f"Entered the approval of proposal {args.number}"
            )
    if isinstance(answer, PlanHasEdits):
        print(answer.text, answer.grid_url)
        raise typer.Exit(1)
    if proposal.state != ProposalState.APPROVED:
        print("It is out of date, so it was not published. `radshift proposals` has the new one.")
        raise typer.Exit(1)
    print("Published.")
    if moved:
        print(f"If Slack is down, phone those who were moved: {', '.join(moved)}.")
