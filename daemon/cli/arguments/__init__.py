"""The arguments and help text of each command. These modules import nothing heavy."""
