"""The one form that adds, edits or removes a person, duty, rule, group or section."""

from collections.abc import Sequence
from functools import partial

from flask import make_response, render_template, request, url_for
from werkzeug import Response

from radshift.config.editing.entries import ENTRY_NOUNS, SECTIONS, find_entry
from radshift.config.editing.form import FormField, FormValidationError, format_pairs, parse_pairs
from radshift.config.editing.labels import format_label
from radshift.config.editing.plain_text import format_plain_text
from radshift.config.editing.requirements import Requirement, list_requirements
from radshift.config.editing.rule_forms import (
    PRIORITY_LEVELS,
    build_initial_texts,
    generate_rule_name,
    match_requirement,
)
from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.setup.forms import ConfigPreview, preview_change
from radshift.daemon.web.desk.blueprint import (
    Route,
    begin_visitor_read,
    dispatch_command,
    redirect_with_notice,
)
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.setup import ChangeConfig
from radshift.model.rules import KINDS
from radshift.templates.html.desk.duty_names import ShortNames

FORM_ROUTE = "/<any(staff, duties, rules, groups, settings):part>/edit"


def show_setup_form(part: str) -> Response:
    return _render_form(_parse_form(part), should_preview=False)


def submit_setup(part: str) -> Response:
    """Preview a change, or save one that has been previewed."""
    command = _parse_form(part)
    if "save" not in request.form:
        return _render_form(command, should_preview=True)
    try:
        answer = dispatch_command(_add_name(command, request.form.get("generated_name", "")))
    except CommandRejectedError as rejection:
        return _render_form(command, should_preview=True, rejection=rejection.text)
    return redirect_with_notice(str(answer), _get_list_url(part))


def try_preview(
    uow: UnitOfWork, command: ChangeConfig, rejection: str
) -> tuple[ConfigPreview | None, FormValidationError]:
    """Return the preview of `command` with `rejection` as the error, or None with its errors."""
    try:
        preview = preview_change(uow, command)
    except FormValidationError as error:
        return None, error
    except InvalidInputError as error:
        return None, FormValidationError({}, [str(issue) for issue in error.issues])
    return preview, FormValidationError({}, [rejection] if rejection else [])


def _parse_form(part: str) -> ChangeConfig:
    """Parse the submitted form. Each field comes with the text that it initially showed."""
    form, changes = request.form, {}
    for key in form:
        if key.startswith("was:"):
            name = key.removeprefix("was:")
            texts = form[key], _read_field_text(name)
            old_text, new_text = (text.replace("\r\n", "\n").strip() for text in texts)
            if new_text != old_text:
                changes[name] = old_text, new_text
    query = {key: request.args.get(key, "") for key in ("name", "kind")}
    return ChangeConfig.model_validate(
        {"part": part, "changes": changes, "remove": "remove" in form, **query}
        | {"seal": form.get("seal", "")}
    )


def _read_field_text(name: str) -> str:
    """Return the submitted text of the field `name`, whichever control it has."""
    form = request.form
    if items := form.getlist(f"item:{name}"):  # a picker also posts an empty item
        return "\n".join(dict.fromkeys(filter(None, items)))
    if keys := form.getlist(f"key:{name}"):
        pairs = zip(keys, map(str.strip, form.getlist(f"value:{name}")), strict=False)
        return format_pairs({key: value for key, value in pairs if value})
    # A box that is not ticked sends only the hidden "no" before it.
    return (form.getlist(f"is:{name}") or [form[f"was:{name}"]])[-1]


def _add_name(command: ChangeConfig, generated_name: str) -> ChangeConfig:
    """Return `command` with `generated_name` as the entry's name, unless one was typed."""
    if not generated_name:
        return command
    return command.model_copy(update={"changes": {"name": ("", generated_name), **command.changes}})


@run_in_worker
def _render_form(command: ChangeConfig, *, should_preview: bool, rejection: str = "") -> Response:
    preview, errors = None, FormValidationError({})
    with begin_visitor_read() as (uow, _):
        config = uow.config
        try:
            fields = find_entry(config, command.part, command.name, command.kind).fields
        except FormValidationError as error:
            return _render_missing_entry(command, error)
        texts = {f.name: command.changes.get(f.name, ("", f.value))[1] for f in fields}
        requirement, generated_name = None, ""
        if command.part == "rules":
            requirement = _select_requirement(config, command, fields, texts, should_preview)
            if requirement and not command.name:
                generated_name = generate_rule_name(requirement, fields, texts)
        if should_preview:
            preview, errors = try_preview(uow, _add_name(command, generated_name), rejection)
    department = config.department
    rule = next((r for r in department.rules if r.name == command.name), None)
    labels = {field.name.rpartition(".")[2]: field.label for field in reversed(fields)}
    page = render_template(
        "setup_form.html",
        command=command,
        title=_format_title(command),
        description=rule.format_sentence(department.calendar)
        if rule and command.part == "rules"
        else "",
        fields=fields,
        texts=texts,
        requirement=requirement,
        generated_name=generated_name,
        priority_levels=PRIORITY_LEVELS,
        preview=preview,
        errors=errors,
        return_url=_get_list_url(command.part),
        short_names=ShortNames(department.duties_by_name),
        format_plain_text=partial(format_plain_text, labels=labels),
        parse_pairs=parse_pairs,
    )
    return make_response(page, 422 if errors.field_errors or errors.form_errors else 200)


def _select_requirement(
    config: DepartmentConfig,
    command: ChangeConfig,
    fields: Sequence[FormField],
    texts: dict[str, str],
    is_submitted: bool,
) -> Requirement | None:
    """Return the requirement to show. For a new form, add its example's values to `texts`."""
    slug = request.args.get("requirement", "")
    rule = next((rule for rule in config.department.rules if rule.name == command.name), None)
    kind = next((kind for kind, model in KINDS.items() if type(rule) is model), command.kind)
    for requirement in () if is_submitted else list_requirements():
        if (requirement.slug, requirement.kind) == (slug, command.kind):
            texts |= build_initial_texts(requirement, fields)
    return match_requirement(kind, fields, texts, slug)


def _render_missing_entry(command: ChangeConfig, error: FormValidationError) -> Response:
    """Return a page with `error`, the submitted values and a link to the entry's list."""
    values = [f"{format_label(name)}: {text}" for name, (_, text) in command.changes.items()]
    page = render_template(
        "setup_missing.html", error=error, values=values, return_url=_get_list_url(command.part)
    )
    return make_response(page, 422)


def _format_title(command: ChangeConfig) -> str:
    if command.part == "settings":
        return SECTIONS[command.name][0]
    return command.name or f"New {ENTRY_NOUNS[command.part]}"


def _get_list_url(part: str) -> str:
    return url_for("desk.show_staff" if part == "groups" else f"desk.show_{part}")


DESK_ROUTES = (
    Route(FORM_ROUTE, show_setup_form),
    Route(FORM_ROUTE, submit_setup, methods=("POST",)),
)
