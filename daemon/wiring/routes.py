"""Registers the routes of every feature with a Flask app."""

from collections.abc import Collection

from flask import Flask

from radshift.daemon.core.dispatcher import CommandDispatcher
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.access import email_routes
from radshift.daemon.features.access import routes as access_routes
from radshift.daemon.features.drafts import routes as drafts_routes
from radshift.daemon.features.home import routes as home_routes
from radshift.daemon.features.leave import routes as leave_routes
from radshift.daemon.features.leave_rounds import routes as leave_rounds_routes
from radshift.daemon.features.month import routes as month_routes
from radshift.daemon.features.onboarding import routes as onboarding_routes
from radshift.daemon.features.reports import pay_routes
from radshift.daemon.features.reports.link_routes import add_link_routes
from radshift.daemon.features.rota.routes import board
from radshift.daemon.features.setup import closure_routes, correction_routes
from radshift.daemon.features.setup import routes as setup_routes
from radshift.daemon.features.shift_requests import routes as shift_requests_routes
from radshift.daemon.features.swaps import routes as swaps_routes
from radshift.daemon.features.year import routes as year_routes
from radshift.daemon.jobs.workers import StandbyWorker
from radshift.daemon.web.answer_page import ANSWER_ROUTE
from radshift.daemon.web.base_app import HealthCheck, create_base_app
from radshift.daemon.web.desk import message_routes
from radshift.daemon.web.desk.blueprint import DeskServices, PageWorker
from radshift.daemon.web.desk.frame import add_desk
from radshift.daemon.wiring.handlers import REGISTRY

DESK_ROUTES = (
    ANSWER_ROUTE,
    *access_routes.DESK_ROUTES,
    *email_routes.DESK_ROUTES,
    *drafts_routes.DESK_ROUTES,
    *home_routes.DESK_ROUTES,
    *message_routes.DESK_ROUTES,
    *leave_routes.DESK_ROUTES,
    *leave_rounds_routes.DESK_ROUTES,
    *month_routes.DESK_ROUTES,
    *onboarding_routes.DESK_ROUTES,
    *pay_routes.DESK_ROUTES,
    *closure_routes.DESK_ROUTES,
    *correction_routes.DESK_ROUTES,
    *setup_routes.DESK_ROUTES,
    *shift_requests_routes.DESK_ROUTES,
    *swaps_routes.DESK_ROUTES,
    *year_routes.DESK_ROUTES,
)


def create_web_app(
    uow_factory: UnitOfWorkFactory,
    department_keys: Collection[str],
    check_health: HealthCheck,
    desk_worker: StandbyWorker | None = None,
) -> Flask:
    """Return the app that serves the link pages, feeds, board and desk of `department_keys`.

    Without a `desk_worker`, the desk's pages are rendered in this process.
    """
    app = create_base_app(check_health)
    add_link_routes(app, uow_factory, department_keys)
    worker = PageWorker(desk_worker.run_task_if_ready, create_worker_app) if desk_worker else None
    _add_desk_routes(app, uow_factory, department_keys, worker)
    app.register_blueprint(board)
    return app


def create_worker_app(uow_factory: UnitOfWorkFactory) -> Flask:
    """Return the app in which the desk's worker process renders forwarded requests."""
    app = Flask(__name__, static_folder=None)
    _add_desk_routes(app, uow_factory, (), worker=None)
    return app


def _add_desk_routes(
    app: Flask,
    uow_factory: UnitOfWorkFactory,
    department_keys: Collection[str],
    worker: PageWorker | None,
) -> None:
    dispatcher = CommandDispatcher(uow_factory, list(department_keys), REGISTRY)
    add_desk(app, DeskServices(uow_factory, dispatcher, department_keys, worker), DESK_ROUTES)
