"""The pages of a set-up in the browser, which are served until the department goes live."""

from dataclasses import dataclass, field
from pathlib import Path
from threading import Event

from flask import Blueprint, abort, current_app, jsonify, redirect, request, url_for
from werkzeug import Response

from radshift.config.errors import InvalidInputError
from radshift.config.examples.loader import EXAMPLES
from radshift.config.folder import DepartmentConfig
from radshift.daemon.core.unit_of_work import Clock
from radshift.daemon.features.access.routes import describe_browser
from radshift.daemon.features.access.sessions import SESSION_LIFETIME
from radshift.daemon.features.onboarding import export_pages, new_department, setup_guard
from radshift.daemon.features.onboarding.backtest_runner import BacktestRunner
from radshift.daemon.features.onboarding.exports import PendingExport
from radshift.daemon.features.onboarding.setup_state import SetupState, SetupStore
from radshift.daemon.web.desk.cookies import set_session_cookie
from radshift.model.messages.base import hash_name
from radshift.templates.html.desk.assets import STATIC
from radshift.templates.html.desk.duty_names import ShortNames

EXAMPLE_DESCRIPTIONS = {
    "weekly": "A week, by preference, site and qualification",
    "interventional": "A quarter, for fair revenue and fair requests",
    "hospitalists": "A quarter, under run, rest and equalization rules",
    "mri": "A month of technologists, with the appointment grid",
    "residency": "Eight weeks of rotations, night float and call",
}


@dataclass(frozen=True)
class SetupServices:
    """What the set-up's views use. `finished` is set once the department can be served."""

    store: SetupStore
    database: Path
    clock: Clock
    backtests: BacktestRunner
    finished: Event = field(default_factory=Event)


def create_setup_blueprint(store: SetupStore) -> Blueprint:
    """Return the pages under /setup. Its name is the desk's, so that they can share templates."""
    blueprint = Blueprint("desk", __name__, url_prefix="/setup", static_folder=STATIC)
    setup_guard.add_guard(blueprint, store)
    blueprint.get("")(show_export_upload)
    blueprint.post("/chunk")(receive_export_chunk)
    blueprint.post("/example")(select_example)
    blueprint.route("/sheet", methods=("GET", "POST"))(show_export_sheet)
    blueprint.route("/tasks", methods=("GET", "POST"))(show_export_tasks)
    blueprint.route("/people", methods=("GET", "POST"))(show_new_people)
    blueprint.get("/rules")(show_new_rules)
    blueprint.post("/publish")(publish_department)
    return blueprint


def show_export_upload() -> str:
    examples = {name: EXAMPLE_DESCRIPTIONS.get(name, "") for name in EXAMPLES}
    return export_pages.render_upload(_open_export(), examples)


def receive_export_chunk() -> Response:
    response = export_pages.store_chunk(_open_export())
    _select_source("")
    return response


def select_example() -> Response:
    if (name := request.form.get("name", "")) not in EXAMPLES:
        abort(400, "There is no such example.")
    _select_source(name)
    return redirect(url_for("desk.show_new_people"), 303)


def show_export_sheet() -> str | Response:
    export = _open_selected_export()
    is_post = request.method == "POST"
    return export_pages.correct_sheet(export) if is_post else export_pages.render_sheet(export)


def show_export_tasks() -> str | Response:
    export = _open_selected_export()
    is_post = request.method == "POST"
    return export_pages.correct_tasks(export) if is_post else export_pages.render_tasks(export)


def show_new_people() -> Response | tuple[str, int]:
    """On GET, show the staff. On POST, store the form if valid, or else show it with its errors."""
    store, form, errors = _get_services().store, request.form, []
    state = store.load_state()
    config = _build_config(state.model_copy(update={"owner_name": ""}))
    if request.method == "POST":
        state.department_name = form.get("department_name", "").strip()
        state.owner_name = " ".join(form.get("owner_name", "").split())
        state.staff_cells = {
            person.name: {
                header: form.get(f"{header}-{hash_name(person.name)}", "").strip()
                for header in ("Email", "Role")
            }
            for person in config.department.people
        }
        try:
            state.owner_name = _resolve_owner_name(config, state.owner_name)
            _build_config(state)
        except InvalidInputError as error:
            errors = str(error).splitlines()
        else:
            with store.edit_state() as stored_state:
                vars(stored_state).update(state)
            return redirect(url_for("desk.show_new_rules"), 303)
    elif not (state.department_name or state.example):
        state.department_name = store.department_directory.resolve().name.capitalize()
    page = export_pages.render_step(
        "people.html", department=config.department, state=state, errors=errors
    )
    return page, 422 if errors else 200


def show_new_rules() -> str:
    services, state = _get_services(), _load_state_with_owner()
    config = _build_config(state)
    history = None if state.example else _open_export().reading.history
    return export_pages.render_step(
        "rules.html",
        department=config.department,
        short_names=ShortNames(config.department.duties_by_name),
        evidence=new_department.parse_rule_evidence(config),
        history=history,
        today=services.clock().date(),
        run=services.backtests.ensure_started(config, history) if history else None,
    )


def publish_department() -> Response:
    services = _get_services()
    _build_config(_load_state_with_owner())
    services.backtests.cancel_run()
    export = _open_export()
    token = new_department.publish_department(
        services.store, export, services.database, services.clock, describe_browser()
    )
    export.delete_files()  # and with them the set-up's state
    response = jsonify(url="/desk")
    set_session_cookie(response, token, SESSION_LIFETIME)
    response.call_on_close(services.finished.set)
    return response


def _get_services() -> SetupServices:
    services: SetupServices = current_app.extensions["setup"]
    return services


def _open_export() -> PendingExport:
    return PendingExport(_get_services().store.directory)


def _open_selected_export() -> PendingExport:
    """Return the export, or redirect to the first step if there is none or an example is used."""
    if _get_services().store.load_state().example:
        abort(redirect(url_for("desk.show_export_upload"), 303))
    return export_pages.require_export(_open_export())


def _select_source(example: str) -> None:
    """Use `example`, or the export if it is empty. A change forgets the entries on people."""
    with _get_services().store.edit_state() as state:
        if state.example != example:
            state.example, state.staff_cells = example, {}
            state.department_name = state.owner_name = ""


def _build_config(state: SetupState) -> DepartmentConfig:
    export = _open_export()
    if not state.example:
        export_pages.require_export(export, complete=True)
    return new_department.build_config(state, export)


def _load_state_with_owner() -> SetupState:
    state = _get_services().store.load_state()
    if not state.owner_name:
        abort(redirect(url_for("desk.show_new_people"), 303))
    return state


def _resolve_owner_name(config: DepartmentConfig, name: str) -> str:
    """Return `name` as the staff table spells it, or unchanged if it is not listed."""
    if not name:
        raise InvalidInputError.from_issue("Your name", "is missing")
    try:
        person = config.department.people_by_name[config.find_person(name)]
    except ValueError:
        return name
    if person.end:
        raise InvalidInputError.from_issue(
            "Your name",
            f"{person.name} is taken to have left on {person.end}: choose another chief",
        )
    return person.name
