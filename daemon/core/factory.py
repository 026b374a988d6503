"""Opens units of work in the departments that one database holds."""

import hashlib
import io
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime

from sqlalchemy.orm import Session

from radshift.config.folder import DepartmentConfig, load_config
from radshift.daemon.core.cache import StampedCache
from radshift.daemon.core.unit_of_work import Clock, UnitOfWork
from radshift.storage.database import WRITE_TIMEOUT_SECONDS, Database
from radshift.storage.records import Repository
from radshift.storage.tables import DepartmentRow

CONFIG_CACHE_KEY = "config"


def read_system_clock() -> datetime:
    return datetime.now(UTC)


def hash_files(files: Mapping[str, bytes]) -> str:
    """Return a hash of `files` that changes whenever a file name or content does."""
    file_hashes = sorted((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())
    return hashlib.sha256(repr(file_hashes).encode()).hexdigest()


def store_config(row: DepartmentRow, config: DepartmentConfig) -> None:
    """Store the valid `config` in `row` as the department's current configuration."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in config.files.items():
            archive.writestr(name, data)
    row.name, row.files = config.department.name, packed.getvalue()
    row.digest, row.refused_digest = hash_files(config.files), None


def _load_stored_config(row: DepartmentRow) -> DepartmentConfig:
    """Parse the configuration files stored in `row`, which are the same for all processes."""
    return load_config(unpack_files(row.files))


def unpack_files(packed: bytes) -> dict[str, bytes]:
    """Return the files that `store_config` packed, by name."""
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


class UnitOfWorkFactory:
    """Begins transactions, and keeps each department's cache between them."""

    def __init__(self, database: Database, clock: Clock = read_system_clock) -> None:
        self.database = database
        self.clock = clock
        self._caches: dict[str, StampedCache] = defaultdict(StampedCache)

    @contextmanager
    def begin_read(self, key: str) -> Iterator[UnitOfWork]:
        """Begin a read-only unit of work in the department `key`."""
        with self.database.begin_read() as session:
            yield self.create_uow(session, key)

    @contextmanager
    def begin_write(
        self, key: str, timeout_seconds: float = WRITE_TIMEOUT_SECONDS
    ) -> Iterator[UnitOfWork]:
        """Begin a unit of work in the department `key`, which commits unless it raises.

        Waiting for the write lock fails once no writer has committed for `timeout_seconds`.
        """
        with self.database.begin_write(timeout_seconds) as session:
            yield self.create_uow(session, key)

    def create_uow(
        self, session: Session, key: str, parsed_config: DepartmentConfig | None = None
    ) -> UnitOfWork:
        """Return a unit of work for the department `key` within the open `session`.

        `parsed_config` is the stored configuration, if the caller has already parsed it.
        """
        row, cache = session.get_one(DepartmentRow, key), self._caches[key]
        config = cache.get_or_compute(
            CONFIG_CACHE_KEY, row.digest, lambda: parsed_config or _load_stored_config(row)
        )
        return UnitOfWork(
            Repository(session, key), row, config, self.clock(), cache, self.create_uow
        )
