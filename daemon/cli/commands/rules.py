"""The handler of `radshift rules`."""

from radshift.daemon.cli.arguments.analysis import RulesArguments
from radshift.daemon.cli.output.rule_listing import format_rules
from radshift.daemon.cli.problems import load_config_and_print_notes


def run_rules(args: RulesArguments) -> None:
    print("\n".join(format_rules(load_config_and_print_notes(args.directory).department)))
