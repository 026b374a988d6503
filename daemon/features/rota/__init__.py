"""The commands, board and morning post that show the published schedule."""
