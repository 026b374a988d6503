"""An uploaded export and the corrections of its mapping, kept on disk until it is published."""

import json
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from pathlib import Path, PurePath
from typing import Any

from radshift.config.errors import InvalidInputError
from radshift.config.importers.mapping import ImportMapping, Patch
from radshift.config.inference.reading import Reading, read_export
from radshift.config.inference.staff_lists import StaffList
from radshift.config.io.limits import MAX_FILE_BYTES, check_limit
from radshift.config.io.settings import FileSettings
from radshift.config.writing.files import write_files
from radshift.daemon.core.cache import StampedCache

CONTENT_FILE, PARTIAL_FILE, METADATA_FILE = "export", "export.partial", "export.json"
_READINGS = StampedCache()


@dataclass
class PendingExport:
    """The export in `directory`, which is read by `base_mapping` and the stored corrections."""

    directory: Path
    base_mapping: ImportMapping = field(default_factory=ImportMapping)
    staff: StaffList = field(default_factory=StaffList)
    settings: FileSettings = field(default_factory=FileSettings)

    @property
    def exists(self) -> bool:
        return (self.directory / METADATA_FILE).exists()

    @property
    def filename(self) -> str:
        return str(self._read_metadata()["filename"])

    @property
    def corrections(self) -> list[list[Patch]]:
        """The patches of each submitted form, oldest first."""
        return list(self._read_metadata()["corrections"])

    @property
    def content(self) -> bytes:
        return (self.directory / CONTENT_FILE).read_bytes()

    @property
    def mapping(self) -> ImportMapping:
        patches = [patch for correction in self.corrections for patch in correction]
        return reduce(
            ImportMapping.apply_patch, patches, self.base_mapping.restrict_to_file(self.content)
        )

    @cached_property
    def reading(self) -> Reading:
        arguments = (self.filename, self.content, self.mapping, self.staff, self.settings)
        return _READINGS.get_or_compute("", arguments, lambda: read_export(*arguments))

    def write_chunk(self, filename: str, size: int, offset: int, chunk: bytes) -> None:
        """Store `chunk` at `offset` of a file of `size` bytes, whose end replaces the export."""
        filename = PurePath(filename.replace("\\", "/")).name[-200:] or "export"
        check_limit(filename, size, MAX_FILE_BYTES, "bytes", "export a shorter period")
        partial_path = self.directory / PARTIAL_FILE
        if offset == 0:
            write_files(self.directory, {PARTIAL_FILE: b""})
        is_contiguous = partial_path.exists() and 0 <= offset <= partial_path.stat().st_size
        if not is_contiguous or offset + len(chunk) > size:
            raise InvalidInputError.from_issue(filename, "arrived incomplete: upload it again")
        with partial_path.open("r+b") as file:
            file.seek(offset)
            file.write(chunk)
            file.truncate()
        if offset + len(chunk) == size:
            partial_path.replace(self.directory / CONTENT_FILE)
            self._write_metadata(filename, [])

    def add_correction(self, patches: Sequence[Patch]) -> None:
        """Store `patches` as one undoable step. Raise `InvalidInputError` if one is invalid."""
        if reduce(ImportMapping.apply_patch, patches, self.mapping) != self.mapping:
            self._write_metadata(self.filename, [*self.corrections, list(patches)])

    def undo_correction(self) -> None:
        self._write_metadata(self.filename, self.corrections[:-1])

    def delete_files(self) -> None:
        shutil.rmtree(self.directory, ignore_errors=True)

    def _read_metadata(self) -> Any:
        return json.loads((self.directory / METADATA_FILE).read_bytes())

    def _write_metadata(self, filename: str, corrections: list[list[Patch]]) -> None:
        metadata = {"filename": filename, "corrections": corrections}
        write_files(self.directory, {METADATA_FILE: json.dumps(metadata, default=str).encode()})
        vars(self).pop("reading", None)
