"""What the desk's views use: routes, the visitor, a unit of work and commands."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from flask import Flask, current_app, flash, g, redirect, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from radshift.daemon.core.dispatcher import CommandDispatcher
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.handlers import Commit
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.web.throttle import RateLimiter
from radshift.model.messages.base import Answer, Command
from radshift.storage.tables import PersonRow

STAFF_ROLES = ("", "deputy", "chief")
APPROVER_ROLES = ("deputy", "chief")
CHIEF_ROLES = ("chief",)


@dataclass(frozen=True)
class Route:
    """A `view` at `rule`, below /desk, for visitors with one of `roles`."""

    rule: str
    view: Callable[..., ResponseReturnValue]
    roles: tuple[str, ...] = CHIEF_ROLES
    methods: tuple[str, ...] = ("GET",)


@dataclass(frozen=True)
class PageWorker:
    """The process that renders pages, and the picklable factory of the app that it uses."""

    # Takes a task, its arguments and a time limit. Returns None while the process is starting.
    run_task_if_ready: Callable[[Callable[..., Any], tuple[Any, ...], float], Any]
    create_app: Callable[[UnitOfWorkFactory], Flask]


@dataclass(frozen=True)
class DeskServices:
    """The parts of the daemon that the desk uses."""

    uow_factory: UnitOfWorkFactory
    dispatcher: CommandDispatcher
    keys: Collection[str]  # of the departments that are served
    worker: PageWorker | None = None  # None within that worker
    rate_limiter: RateLimiter = field(default_factory=RateLimiter)


@dataclass(frozen=True)
class Visitor:
    """The signed-in person, as the staff table has them at this request."""

    id: int
    name: str
    role: str
    department: str  # its key
    department_name: str
    session_id: int
    csrf_token: str

    @property
    def is_chief(self) -> bool:
        return self.role == "chief"


def get_services() -> DeskServices:
    services: DeskServices = current_app.extensions["desk"]
    return services


def get_visitor() -> Visitor:
    """Return the signed-in person. The guard has checked their session, role and CSRF token."""
    visitor: Visitor = g.visitor
    return visitor


@contextmanager
def begin_visitor_read() -> Iterator[tuple[UnitOfWork, PersonRow]]:
    """Begin a read-only unit of work in the visitor's department. Yield it and their row."""
    with get_services().uow_factory.begin_read(get_visitor().department) as uow:
        yield uow, uow.records.get_required(PersonRow, get_visitor().id)


def dispatch_command(command: Command) -> Answer:
    """Run and commit a command as the visitor, just as if it had come from Slack.

    A `CommandRejectedError` that the view does not catch is shown to them, with status 422.
    """
    return get_services().dispatcher.dispatch_as_person(
        get_visitor().department, get_visitor().id, command
    )


def commit_prepared(prepared: Commit) -> None:
    """Apply the precomputed write `prepared` in one transaction, as the visitor."""
    with get_services().uow_factory.begin_write(get_visitor().department) as uow:
        prepared(uow, uow.people.by_id[get_visitor().id])


def get_return_url() -> str:
    """Return the desk page that the form's `back` field names, or else the home page."""
    return_url, home_url = request.form.get("back", ""), url_for("desk.show_home")
    return return_url if return_url.startswith(home_url) and return_url.isprintable() else home_url


def redirect_with_notice(notice: str, url: str, *, is_warning: bool = False) -> Response:
    """Redirect to `url` after a form post, and show `notice` there once."""
    flash(notice, "out" if is_warning else "good")
    return redirect(url, 303)
