"""Imports a later export on the desk, through the same pages as the first one."""

from pathlib import Path

from flask import request, url_for
from werkzeug import Response

from radshift.config.errors import InvalidInputError
from radshift.config.importers.mapping import (
    MAPPING_FILE,
    load_stored_mapping,
    serialize_mapping,
)
from radshift.config.inference.staff_lists import StaffList
from radshift.config.io.settings import compute_checksum
from radshift.config.schedules import ImportedSchedule, import_schedule
from radshift.config.writing.files import write_files
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.onboarding import export_pages
from radshift.daemon.features.onboarding.exports import PendingExport
from radshift.daemon.features.planning import imports
from radshift.daemon.features.proposals.lifecycle import propose_manual_change
from radshift.daemon.web.desk.blueprint import (
    Route,
    begin_visitor_read,
    commit_prepared,
    redirect_with_notice,
)
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.base import CommandRejectedError
from radshift.storage.tables import PersonRow


def show_export_upload() -> str:
    return export_pages.render_upload(_open_export(), examples={})


def receive_export_chunk() -> Response:
    return export_pages.store_chunk(_open_export())


def show_export_sheet() -> str | Response:
    export = export_pages.require_export(_open_export())
    return export_pages.correct_sheet(export) if request.method == "POST" else _render_sheet()


def show_export_tasks() -> str | Response:
    export = export_pages.require_export(_open_export())
    return export_pages.correct_tasks(export) if request.method == "POST" else _render_tasks()


def show_export_changes() -> str | Response:
    """On GET, list what publishing the export would change. On POST, publish it."""
    export = export_pages.require_export(_open_export())
    if request.method != "POST":
        return _render_changes()
    schedule = _import_export().schedule

    def publish_schedule(uow: UnitOfWork, actor: PersonRow) -> None:
        for spec in imports.build_import_specs(uow, schedule, actor):
            propose_manual_change(uow, spec)
        imports.import_schedule(uow, schedule, actor_name=actor.name)
        if export.corrections:
            mapping = export.mapping.apply_patch({"checksum": compute_checksum(export.content)})
            write_files(
                Path(uow.row.directory), {MAPPING_FILE: serialize_mapping(mapping).encode()}
            )

    try:
        commit_prepared(publish_schedule)
    except InvalidInputError as error:
        raise CommandRejectedError(str(error)) from None
    export.delete_files()
    notice = "Imported. New days are published, and any change to a published day is a proposal."
    return redirect_with_notice(notice, url_for("desk.show_inbox"))


@run_in_worker
def _render_sheet() -> str:
    return export_pages.render_sheet(_open_export())


@run_in_worker
def _render_tasks() -> str:
    return export_pages.render_tasks(_open_export())


@run_in_worker
def _render_changes() -> str:
    try:
        imported = _import_export()
    except CommandRejectedError as rejection:
        return export_pages.render_step("changes.html", errors=rejection.text.splitlines())
    schedule = imported.schedule
    with begin_visitor_read() as (uow, actor):
        return export_pages.render_step(
            "changes.html",
            errors=[],
            notes=imported.notes,
            new_spans=imports.list_new_spans(uow, schedule),
            edits=imports.build_import_specs(uow, schedule, actor),
        )


@run_in_worker
def _import_export() -> ImportedSchedule:
    export = _open_export()
    with begin_visitor_read() as (uow, _):
        config = uow.config
    try:
        return import_schedule(export.filename, export.content, config, mapping=export.mapping)
    except InvalidInputError as error:
        raise CommandRejectedError(str(error)) from None


def _open_export() -> PendingExport:
    """Return the visitor's own pending export, with the department's mapping and staff."""
    with begin_visitor_read() as (uow, actor):
        staff_cells = {
            person.name: {"Email": person.email or "", "Aliases": "; ".join(person.aliases)}
            for person in uow.config.department.people
        }
        return PendingExport(
            Path(uow.row.directory) / f".import-{actor.id}",
            load_stored_mapping(uow.config.files),
            StaffList(staff_cells),
            uow.config.file_settings,
        )


DESK_ROUTES = (
    Route("/import", show_export_upload),
    Route("/import/chunk", receive_export_chunk, methods=("POST",)),
    Route("/import/sheet", show_export_sheet, methods=("GET", "POST")),
    Route("/import/tasks", show_export_tasks, methods=("GET", "POST")),
    Route("/import/publish", show_export_changes, methods=("GET", "POST")),
)
