"""Example departments to start from. Their people and numbers are made up."""

from radshift.config.examples.loader import EXAMPLES, read_example_files

__all__ = ["EXAMPLES", "read_example_files"]
