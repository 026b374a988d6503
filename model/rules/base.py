"""The base class of every rule kind, and the types in its method signatures."""

from collections.abc import Iterator
from typing import ClassVar

from radshift.model.rules.capabilities import RuleCapabilities
from radshift.model.rules.checks import RawViolation
from radshift.model.rules.formulation.builder import ConstraintBuilder
from radshift.model.rules.support.roster import Roster
from radshift.model.rules.support.selection import RuleSelection, RuleWarning

__all__ = ["ConstraintBuilder", "RawViolation", "Roster", "Rule", "RuleSelection", "RuleWarning"]


class Rule(RuleCapabilities):
    """A rule has two implementations: linear constraints for the solvers, and a direct check.

    A kind declares its settings as fields, and overrides `add_rows`, `requirement`, and `check` or
    `cost`. `RuleSettings` has the fields common to all kinds, `CheckedRule` the methods that the
    checker calls, and `RuleCapabilities` the optional traits that other code asks about.
    """

    # True if the constraints read at most `reach` days around a day and do not depend on where the
    # period ends. A repair then builds them only around the days that it may change. A kind may
    # override this with a property.
    is_local: ClassVar[bool] = False
    # Settings as TOML `key = value` pairs that together show each of the kind's own keys. The error
    # for a key that was written under another kind quotes one of them.
    key_examples: ClassVar[tuple[str, ...]] = ()

    def add_rows(self, builder: ConstraintBuilder) -> None:
        """Add the rule's linear constraints and costs to `builder`."""
        raise NotImplementedError

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        """Yield a warning for each setting with which the rule can never bind or be satisfied.

        `selection` has at least one person and one duty. Each text continues a sentence that starts
        with the rule's name.
        """
        return iter(())


Rule.model_rebuild()  # settings are built on first use, but its signature is public
