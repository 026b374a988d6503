"""Writes files through temporary names, so that a failure preserves the old contents."""

import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from radshift.config.errors import InvalidInputError


def write_files(directory: Path, files: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
    """Write `files` to `directory` through temporary names, then delete the files in `remove`."""
    temporary_paths = {name: directory / f".{name}.part" for name in files}
    try:
        directory.mkdir(parents=True, exist_ok=True)
        try:
            for name, temporary_path in temporary_paths.items():
                temporary_path.write_bytes(files[name])
                if (directory / name).exists():
                    shutil.copymode(directory / name, temporary_path)
            for name, temporary_path in temporary_paths.items():
                temporary_path.replace(directory / name)
        finally:
            for temporary_path in temporary_paths.values():
                temporary_path.unlink(missing_ok=True)
        for name in set(remove) - files.keys():
            (directory / name).unlink(missing_ok=True)
    except OSError as error:
        raise InvalidInputError.from_issue(
            directory,
            f"can't be written to ({str(error.strerror).lower()}): choose another folder, or "
            "close the program that holds its files open",
        ) from None


def create_directory(directory: Path, files: Mapping[str, bytes]) -> None:
    """Write `files` to `directory`, or raise `InvalidInputError` if one already exists."""
    if existing_names := sorted(name for name in files if (directory / name).exists()):
        raise InvalidInputError.from_issue(
            directory, f"already holds {', '.join(existing_names)}: choose a new folder"
        )
    write_files(directory, files)
