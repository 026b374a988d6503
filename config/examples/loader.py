"""Lists and reads the example departments that are installed with the package."""

from pathlib import Path

from radshift.config.errors import InvalidInputError, quote_text, suggest_correction

_EXAMPLES_DIRECTORY = Path(__file__).parent
EXAMPLES = tuple(sorted(path.parent.name for path in _EXAMPLES_DIRECTORY.glob("*/department.toml")))


def read_example_files(name: str) -> dict[str, bytes]:
    """Return the files of the example department `name`, by file name."""
    if name not in EXAMPLES:
        raise InvalidInputError.from_issue(
            "--example", f"{quote_text(name)} is no example: {suggest_correction(name, EXAMPLES)}"
        )
    paths = sorted((_EXAMPLES_DIRECTORY / name).iterdir())
    return {path.name: path.read_bytes() for path in paths if path.is_file()}
