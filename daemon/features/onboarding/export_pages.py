"""The pages on which a chief uploads an export and corrects it, in set-up and on the desk."""

import json
from collections.abc import Iterator

from flask import abort, current_app, jsonify, redirect, render_template, request, url_for
from werkzeug import Response

from radshift.config.errors import InvalidInputError
from radshift.config.importers.mapping import Patch
from radshift.config.importers.questions import Question
from radshift.config.io.limits import MAX_FILE_BYTES
from radshift.daemon.features.onboarding.exports import PendingExport
from radshift.daemon.features.onboarding.sheet_view import TASK_KIND_LABELS, SheetView
from radshift.daemon.web.desk.blueprint import redirect_with_notice
from radshift.model.messages.base import hash_name

# By endpoint. Set-up and the desk each have some of them, under the same names.
STEP_LABELS = {
    "desk.show_export_upload": "Export",
    "desk.show_export_sheet": "Sheet",
    "desk.show_export_tasks": "Tasks",
    "desk.show_new_people": "People",
    "desk.show_new_rules": "Rules",
    "desk.show_export_changes": "Publish",
}


def render_step(template: str, **context: object) -> str:
    """Render `template` with the list of steps."""
    steps = [(endpoint, STEP_LABELS[endpoint]) for endpoint in _list_step_endpoints()]
    return render_template(f"onboarding/{template}", steps=steps, **context)


def render_upload(export: PendingExport, examples: dict[str, str]) -> str:
    filename = export.filename if export.exists else ""
    return render_step("upload.html", filename=filename, examples=examples, limit=MAX_FILE_BYTES)


def store_chunk(export: PendingExport) -> Response:
    """Store the request's body, which is a part of a file, since a request's size is limited."""
    size, offset = (request.args.get(name, -1, int) for name in ("size", "offset"))
    try:
        export.write_chunk(request.args.get("name", ""), size, offset, request.get_data())
    except InvalidInputError as error:
        abort(422, str(error))
    return jsonify(url=url_for("desk.show_export_sheet"))


def render_sheet(export: PendingExport) -> str:
    reading = export.reading
    sheet_index, row, column = (
        max(request.args.get(name, 0, int), 0) for name in ("sheet", "row", "column")
    )
    view = SheetView(reading, sheet_index, row, column) if reading.sheets else None
    cell = view.get_cell(row, column) if view and "edit" in request.args else None
    return render_step(
        "sheet.html",
        export=export,
        reading=reading,
        view=view,
        selected_cell=cell if cell and cell.text else None,
        questions=_index_questions(export, is_blocking=True),
    )


def render_tasks(export: PendingExport) -> str:
    return render_step(
        "tasks.html",
        reading=export.reading,
        kind_labels=TASK_KIND_LABELS,
        questions=_index_questions(export, is_blocking=False),
    )


def correct_sheet(export: PendingExport) -> Response:
    """Apply a click on a cell's correction, the answers to blocking questions, or an undo."""
    form, url = request.form, request.script_root + request.full_path
    if "undo" in form:
        export.undo_correction()
        return redirect(url, 303)
    patches = list(_parse_answers(export, is_blocking=True))
    if "patch" in form:
        patches.append(_parse_patch(form["patch"]))
    if "names" in form:
        names = [name.strip() for name in form["names"].split(";") if name.strip()]
        patches.append({"names": {form["text"]: names}})
    return _store_correction(export, patches, url, url)


def correct_tasks(export: PendingExport) -> Response:
    """Apply the tasks' kinds and hours and the other answers, and go to the next step."""
    form, reading = request.form, export.reading
    patches = list(_parse_answers(export, is_blocking=False))
    for task, kind in reading.tasks.items():
        if (selected_kind := form.get(f"kind-{hash_name(task)}", kind)) != kind:
            patches.append({"tasks": {task: selected_kind}})
        if hours := form.get(f"hours-{hash_name(task)}", "").strip():
            patches.append({"hours": {task: hours}})
    endpoints = _list_step_endpoints()
    next_url = url_for(endpoints[endpoints.index("desk.show_export_tasks") + 1])
    return _store_correction(export, patches, next_url, url_for("desk.show_export_tasks"))


def require_export(export: PendingExport, *, complete: bool = False) -> PendingExport:
    """Return `export`, or redirect to the step that uploads it or makes it `complete`."""
    if not export.exists:
        abort(redirect(url_for("desk.show_export_upload"), 303))
    if complete and not export.reading.is_complete:
        abort(redirect(url_for("desk.show_export_sheet"), 303))
    return export


def _list_step_endpoints() -> list[str]:
    return [endpoint for endpoint in STEP_LABELS if endpoint in current_app.view_functions]


def _index_questions(export: PendingExport, *, is_blocking: bool) -> dict[str, Question]:
    """Return the open questions by a key that stays the same while others are answered."""
    return {
        hash_name(f"{question.location} {question.text}"): question
        for question in export.reading.questions
        if question.is_blocking == is_blocking
    }


def _parse_answers(export: PendingExport, *, is_blocking: bool) -> Iterator[Patch]:
    """Yield the patch of each answered question. A typed answer overrides a selected one."""
    for key, question in _index_questions(export, is_blocking=is_blocking).items():
        index = request.form.get(f"option-{key}", -1, int)
        if typed_text := request.form.get(f"typed-{key}", "").strip():
            yield question.build_patch(typed_text)
        elif 0 <= index < len(question.options):
            yield question.options[index].patch


def _parse_patch(text: str) -> Patch:
    try:
        return dict(json.loads(text))
    except (ValueError, TypeError):
        abort(400, "That correction can't be read. Nothing has changed.")


def _store_correction(
    export: PendingExport, patches: list[Patch], success_url: str, failure_url: str
) -> Response:
    """Store the valid ones of `patches`, so that one wrong answer does not lose the others."""
    valid_patches, errors = [], []
    for patch in patches:
        try:
            export.base_mapping.apply_patch(patch)
            valid_patches.append(patch)
        except InvalidInputError as error:
            errors.append(str(error))
    export.add_correction(valid_patches)
    if errors:
        return redirect_with_notice(" ".join(errors)[:600], failure_url, is_warning=True)
    return redirect(success_url, 303)
