"""Proposal specs: what each kind of proposal is asked to do.

A spec is stored with its proposal, so that a stale proposal can be regenerated. Field names or
their aliases are stored too, so they never change, and a new field needs a default.
"""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field

from radshift.daemon.core.jobs import Job, JobQueue, StoredModel
from radshift.model.messages.summary import ProposalKind
from radshift.model.problem import RepairScope, RepairTarget
from radshift.model.schedule import Assignment, Change, Slot

RETRY_TIME_FACTOR = 4


class ProposalSpec(StoredModel):
    """The fields that all specs share. Except in a plan, the days may span several periods."""

    kind: ClassVar[ProposalKind]

    start: date
    end: date
    reason: str = ""
    author: int | None = None  # id of the requester, who is notified if no proposal results
    escalated: bool = False  # the deputies may decide it too

    @property
    def forced_assignments(self) -> tuple[Assignment, ...]:
        """The assignments that the spec names explicitly, which override an earlier decline."""
        return ()

    def to_payload(self) -> dict[str, Any]:
        return {"kind": self.kind.value, **super().to_payload()}


class SolverSpec(ProposalSpec, Job, stored_as="Ask"):
    """A spec that needs a solver, and is therefore queued as a job.

    A chief can exclude moves or earlier proposals to get a result other than the best.
    """

    queue = JobQueue.REPAIR

    ruled_out: tuple[Change, ...] = ()
    other_than: tuple[int, ...] = ()  # ids of proposals
    retry_count: int = 0  # earlier attempts that timed out

    @classmethod
    def from_payload(cls, payload: Mapping[str, Any]) -> "SolverSpec":
        spec = load_spec(payload)
        assert isinstance(spec, SolverSpec), f"no solver makes a {spec.kind} proposal"
        return spec

    @property
    def subject(self) -> str:
        return f"{self.kind} {self.start} None"  # the last word is a pin's assignment

    @property
    def has_overrides(self) -> bool:
        """Whether a chief has asked for something other than the best result."""
        return bool(self.ruled_out or self.other_than)

    def get_time_limit(self, base_seconds: float) -> float:
        """Return the seconds for this attempt: `base_seconds`, multiplied on each retry."""
        return base_seconds * float(RETRY_TIME_FACTOR**self.retry_count)

    def without_overrides(self) -> Self:
        """Return a copy without the exclusions and relaxations that chiefs have added."""
        return self.with_fields(ruled_out=(), other_than=())


class PlanSpec(SolverSpec):
    """Plans days that have no schedule yet."""

    kind = ProposalKind.PLAN
    queue = JobQueue.PLAN

    count: int = 1  # of clearly different plans
    except_duties: tuple[str, ...] = ()  # of other layers, which stay as they are

    @property
    def layer_name(self) -> str:
        """The name of the layer to plan, or "" for a regular plan."""
        return ""

    def get_time_limit(self, base_seconds: float) -> float:
        return super().get_time_limit(base_seconds) * self.count


class LayerSpec(PlanSpec):
    """Plans duties where they are unplanned, around what is published on the same days."""

    layer: str  # "" for the regular plan. It has no default, since it identifies the stored spec.
    duties: tuple[str, ...] = ()  # empty: all but `except_duties`

    @property
    def layer_name(self) -> str:
        return self.layer

    @property
    def subject(self) -> str:
        return f"{super().subject} {self.layer}".rstrip()


class ReplanSpec(PlanSpec):
    """Replans a published period, keeping only the duties that are over.

    It is stored as a plan, and recognised by its days being published.
    """


class RepairSpec(SolverSpec):
    """Repairs a published schedule with as few moves as possible."""

    kind = ProposalKind.REPAIR

    # What to repair. A spec queued by release 0.1.0 has no targets, hence the default scope.
    scope: RepairScope = RepairScope.REQUIRED
    repair_targets: Annotated[frozenset[RepairTarget], Field(alias="to_mend")] = frozenset()
    vacated: frozenset[tuple[date, str]] = frozenset()  # (day, duty) that absences have opened
    is_refill: bool = False  # refills backup positions, after any other repair of its days

    # What a chief has allowed by choosing a repair alternative.
    relaxed_rules: Annotated[tuple[str, ...], Field(alias="bend")] = ()
    hand_over: bool = False

    @property
    def has_overrides(self) -> bool:
        widened = self.scope == RepairScope.EVERYTHING
        return super().has_overrides or bool(self.relaxed_rules) or self.hand_over or widened

    def without_overrides(self) -> Self:
        return super().without_overrides().with_fields(relaxed_rules=(), hand_over=False)

    def to_solver_spec(self) -> "RepairSpec":
        """Return a plain `RepairSpec`, without the moves of a chosen repair alternative."""
        return RepairSpec(**{name: getattr(self, name) for name in RepairSpec.model_fields})


class PinSpec(SolverSpec):
    """Assigns a duty to someone and repairs around it. An approved pin binds later changes."""

    kind = ProposalKind.PIN

    pin: Assignment

    @property
    def forced_assignments(self) -> tuple[Assignment, ...]:
        return (self.pin,)

    @property
    def subject(self) -> str:
        day, duty, name = self.pin
        return f"{self.kind} {self.start} Assignment({day=}, {duty=}, {name=})"


class ManualSpec(ProposalSpec):
    """A change with explicit assignments, which is checked at once and needs no solver."""

    add: tuple[Assignment, ...] = ()
    remove: tuple[Assignment, ...] = ()

    @property
    def forced_assignments(self) -> tuple[Assignment, ...]:
        return () if self.kind in (ProposalKind.UNDO, ProposalKind.REPAIR) else self.add


class AlternativeSpec(RepairSpec, ManualSpec):
    """A repair that consists of the moves of a repair alternative that a chief has chosen."""


class EditSpec(ManualSpec):
    """A chief's assigning or unassigning of one duty."""

    kind = ProposalKind.EDIT


class ImportSpec(ManualSpec):
    """The differences between a schedule from a file and the published one."""

    kind = ProposalKind.IMPORT


class UndoSpec(ManualSpec):
    """Reverts the latest approved proposal."""

    kind = ProposalKind.UNDO

    grid_of: int | None = None  # the scanner grid comes back as it was at this version


class ReopenSpec(ManualSpec):
    """Restores the slots of a scanner that runs again."""

    kind = ProposalKind.RETURN

    slots: tuple[Slot, ...]


class VoluntarySpec(ManualSpec):
    """A change that members of staff ask for. Unlike a chief's, it may break no rule."""

    volunteers: tuple[str, ...]  # they have agreed to their moves


class SwapSpec(VoluntarySpec):
    """A swap that both colleagues have accepted."""

    kind = ProposalKind.SWAP

    swap: int  # the id of its row


class ClaimSpec(VoluntarySpec):
    """Gives an offered shift to the person who claimed it."""

    kind = ProposalKind.CLAIM


class ReturnSpec(VoluntarySpec):
    """Gives someone who is back early the duties that a repair had given away."""

    kind = ProposalKind.RETURN


def is_plan_of(spec: ProposalSpec, layer_name: str) -> bool:
    """Return whether `spec` is a plan of the layer `layer_name`; "" is the regular plan."""
    return isinstance(spec, PlanSpec) and spec.layer_name == layer_name


def load_spec(payload: Mapping[str, Any], *, is_published: bool = False) -> ProposalSpec:
    """Deserialize a stored spec. `is_published` is whether its days had a schedule."""
    if "layer" in payload:
        return LayerSpec.model_validate(payload)
    is_manual = "add" in payload or "remove" in payload
    types: dict[ProposalKind, type[ProposalSpec]] = {
        ProposalKind.PLAN: ReplanSpec if is_published else PlanSpec,
        ProposalKind.REPAIR: AlternativeSpec if is_manual else RepairSpec,
        ProposalKind.RETURN: ReopenSpec if "slots" in payload else ReturnSpec,
        ProposalKind.PIN: PinSpec,
        ProposalKind.EDIT: EditSpec,
        ProposalKind.SWAP: SwapSpec,
        ProposalKind.CLAIM: ClaimSpec,
        ProposalKind.UNDO: UndoSpec,
        ProposalKind.IMPORT: ImportSpec,
    }
    return types[payload["kind"]].model_validate(payload)
