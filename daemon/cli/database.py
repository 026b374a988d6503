"""Opens the daemon's database for a command, whether or not the daemon is running."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_folder
from radshift.daemon.cli.options import resolve_database_path
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.job_attempt import LOCK_TIMEOUT_SECONDS
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.setup.department_identity import find_department
from radshift.daemon.features.setup.departments import apply_config, open_department
from radshift.model.messages.base import CommandRejectedError
from radshift.storage.database import Database, DatabaseUnavailableError, open_snapshot
from radshift.storage.tables import DepartmentRow, PersonRow


@contextmanager
def translate_database_errors(path: Path, *directories: Path) -> Iterator[None]:
    """Re-raise a database error as `InvalidInputError` at `path`.

    If the database does not exist yet, `directories` are validated first, so that none is created
    for an invalid configuration.
    """
    if not path.exists():
        for directory in directories:
            load_folder(directory)
    try:
        yield
    except DatabaseUnavailableError as error:
        raise InvalidInputError.from_issue(
            path, f"can't be used, and nothing was saved: {error}"
        ) from None


@contextmanager
def open_database(path: Path, directory: Path, *, create: bool) -> Iterator[UnitOfWorkFactory]:
    """Opens the database at `path` for writing. It must exist unless `create` is set."""
    if not (create or path.exists()):
        raise _build_unserved_error(path, directory)
    with translate_database_errors(path, directory), closing(Database(path)) as database:
        yield UnitOfWorkFactory(database)


@contextmanager
def write_department(
    directory: Path, db: Path | None, *, must_exist: bool = False
) -> Iterator[UnitOfWork]:
    """Open a writable unit of work in the department of `directory`.

    With `must_exist`, a daemon must have served it before, and nothing is created.
    """
    path = resolve_database_path(directory, db)
    with open_database(path, directory, create=not must_exist) as uow_factory:
        if must_exist:
            _get_department_key(uow_factory, path, directory, _load_valid_config(directory))
        key = open_department(uow_factory, directory, is_daemon=False)
        try:
            with uow_factory.begin_write(key, LOCK_TIMEOUT_SECONDS) as uow:
                yield uow
        except CommandRejectedError as rejection:
            raise InvalidInputError.from_issue(directory, rejection.text) from None


@contextmanager
def read_department(
    directory: Path, db: Path | None, config: DepartmentConfig | None = None
) -> Iterator[UnitOfWork]:
    """Opens the department of `directory` in a temporary copy of the database.

    Neither the database nor the directory changes, even if the schema is older. A `config` is put
    in force in the copy, as the daemon would do. Without one, the stored configuration applies.
    """
    path = resolve_database_path(directory, db)
    if not path.exists():
        raise _build_unserved_error(path, directory)
    with translate_database_errors(path), open_snapshot(path) as snapshot:
        uow_factory = UnitOfWorkFactory(snapshot)
        current_config = config or _load_valid_config(directory)
        key = _get_department_key(
            uow_factory, path, directory, current_config, allow_copy=bool(config)
        )
        if config:
            with snapshot.begin_write() as session:
                apply_config(uow_factory, session, session.get_one(DepartmentRow, key), config)
        with uow_factory.begin_read(key) as uow:
            yield uow


def get_person_by_name(uow: UnitOfWork, name: str, location: str) -> PersonRow:
    """Return the staff member `name`, or raise `InvalidInputError` at `location`."""
    try:
        return uow.people.get_by_name(uow.config.find_person(name))
    except ValueError as error:
        raise InvalidInputError.from_issue(location, str(error)) from None


def _get_department_key(
    uow_factory: UnitOfWorkFactory,
    path: Path,
    directory: Path,
    config: DepartmentConfig | None,
    *,
    allow_copy: bool = False,
) -> str:
    with uow_factory.database.begin_read() as session:
        row = find_department(session, path, directory.resolve(), config, allow_copy=allow_copy)
        if row is None:
            raise _build_unserved_error(path, directory)
        return row.key


def _load_valid_config(directory: Path) -> DepartmentConfig | None:
    with suppress(InvalidInputError):
        return load_folder(directory)
    return None


def _build_unserved_error(path: Path, directory: Path) -> InvalidInputError:
    return InvalidInputError.from_issue(
        path, f"no daemon has served {directory} from it: give the daemon's --db"
    )
