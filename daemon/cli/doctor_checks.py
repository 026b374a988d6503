"""The read-only checks of `radshift doctor`. Each failure includes a suggested fix."""

import os
import shutil
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from radshift.bot.apprise.urls import read_channel_urls
from radshift.bot.slack.connection.network import is_loopback
from radshift.bot.slack.connection.webclient import Credentials, has_slack_secrets
from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_folder
from radshift.daemon.cli.diagnosis import Diagnosis
from radshift.daemon.cli.doctor_channels import check_channels
from radshift.daemon.cli.doctor_slack import check_slack
from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.engine.mip.backends import SolverNotInstalledError
from radshift.model.problem import Problem
from radshift.model.solve import solve
from radshift.storage.backup import list_daily_backups
from radshift.storage.schema import (
    UnusableDatabaseError,
    list_schema_revisions,
    open_read_only,
    read_schema_revision,
)

MIN_FREE_BYTES = 500 * 2**20
STALE_BACKUP_SECONDS = 2 * 24 * 3600


def run_checks(
    directories: Sequence[Path], database: Path, test_recipient: str | None = None
) -> Iterator[Diagnosis]:
    """Check the configurations, their solvers, the database, the channels and Slack.

    Nothing is sent, except a test message to the person named `test_recipient`.
    """
    configs = []
    for directory in directories:
        try:
            configs.append(load_folder(directory))
        except InvalidInputError as error:
            yield from (
                Diagnosis("MEND", "folder", f"{directory}: {issue}") for issue in error.issues
            )
        else:
            yield from _check_config(configs[-1])
            yield _check_solver(configs[-1].department)
    yield from _check_database(database)
    urls = {}
    try:
        urls = read_channel_urls()
        yield from check_channels(urls, configs, test_recipient)
    except InvalidInputError as error:
        yield from (Diagnosis("MEND", "channels", str(issue)) for issue in error.issues)
    if not has_slack_secrets() and (urls or _was_served_without_slack(database)):
        yield Diagnosis("note", "Slack", "no token is set, so `serve` runs without it")
        return
    try:
        credentials, daemon_url = Credentials.from_environment(), _find_daemon_url(database)
        yield from check_slack(credentials, configs, daemon_url, urls.keys())
    except InvalidInputError as error:
        yield from (Diagnosis("MEND", "tokens", str(issue)) for issue in error.issues)


def _check_config(config: DepartmentConfig) -> Iterator[Diagnosis]:
    department = config.department
    name, people, duties = department.name, department.people, department.duties
    yield Diagnosis("ok", "folder", f"{name}: {len(people)} people, {len(duties)} duties")
    yield from (Diagnosis("note", "folder", f"{name}: {note}") for note in config.notes)
    if not any(person.role == "chief" for person in people):
        yield Diagnosis("MEND", "folder", f'{name} has no chief: put "chief" in the Role column')
    if not (url := config.settings.web.url) or is_loopback(url):
        effect = "links use the address it listens on, and messages leave out those to 127.0.0.1"
        hint = "set url under [web] to where phones can reach the daemon"
        yield Diagnosis("note", "links", f"{name}: {effect}; {hint}")


def _check_solver(department: Department) -> Diagnosis:
    trial = Department("", (Person("anyone"),), (Duty(name="anything"),), solver=department.solver)
    try:
        schedule = solve(Problem(trial, date.today(), date.today())).schedule
    except SolverNotInstalledError as error:
        return Diagnosis("MEND", "solver", str(error))
    if not (schedule and schedule.assignments):
        return Diagnosis("MEND", "solver", f"{department.solver.name} failed a trial: reinstall it")
    return Diagnosis("ok", "solver", f"{department.solver.name} solved a trial problem")


def _check_database(path: Path) -> Iterator[Diagnosis]:
    directory = path.resolve().parent
    if not all(
        os.access(target, os.W_OK) for target in (directory, path if path.exists() else directory)
    ):
        yield Diagnosis("MEND", "database", f"can't write {path}: check its folder and its owner")
        return
    if (free_bytes := shutil.disk_usage(directory).free) < MIN_FREE_BYTES:
        yield Diagnosis(
            "MEND", "database", f"only {free_bytes // 2**20} MB are free in {directory}: make room"
        )
    try:
        if (revision := read_schema_revision(path)) is None:
            yield Diagnosis("ok", "database", f"{path} will be made at the first start")
            return
        with open_read_only(path) as connection:
            if connection.execute("PRAGMA quick_check").fetchone() != ("ok",):
                raise UnusableDatabaseError("it is damaged: stop the daemon and restore a backup")
            query = "SELECT error, count(*) FROM outbox WHERE state = 'waiting' GROUP BY error"
            counts_by_error = dict(connection.execute(query).fetchall())
    except (UnusableDatabaseError, sqlite3.Error) as error:
        yield Diagnosis("MEND", "database", f"{path}: {error}")
        return
    upgrade = (
        "" if revision == list_schema_revisions()[-1] else ", and will be backed up and upgraded"
    )
    yield Diagnosis("ok", "database", f"{path} is sound{upgrade}")
    if unsent_count := counts_by_error.pop(None, 0):
        yield Diagnosis("note", "database", f"messages waiting to be sent: {unsent_count}")
    for code, count in counts_by_error.items():
        hint = "they are kept and retried; the daemon's log says what lifts it"
        yield Diagnosis("MEND", "outbox", f"messages that Slack refuses ({code}): {count}; {hint}")
    backups = list_daily_backups(path)
    if not backups or time.time() - backups[-1].stat().st_mtime > STALE_BACKUP_SECONDS:
        yield Diagnosis("note", "backup", "none in two days: a running daemon takes one daily")


def _was_served_without_slack(path: Path) -> bool:
    if path.exists():
        with suppress(UnusableDatabaseError, sqlite3.Error), open_read_only(path) as connection:
            query = "SELECT 1 FROM departments WHERE NOT has_slack"
            return bool(connection.execute(query).fetchone())
    return False


def _find_daemon_url(path: Path) -> str | None:
    """Return where the database's daemon listens, or last did."""
    if path.exists():
        with suppress(UnusableDatabaseError, sqlite3.Error), open_read_only(path) as connection:
            for (address,) in connection.execute(
                "SELECT address FROM departments WHERE address != ''"
            ):
                return str(address)
    return None
