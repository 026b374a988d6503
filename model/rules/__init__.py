"""Rules: the base class, the kinds, the built-in rules and their linear formulation."""

from radshift.model.rules.registry import KINDS

__all__ = ["KINDS"]
