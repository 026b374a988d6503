"""The set-up pages that list staff, duties, rules and settings."""

from flask import render_template

from radshift.config.editing.entries import SECTIONS, find_entry
from radshift.config.editing.requirements import list_requirements
from radshift.config.editing.rule_forms import format_priority
from radshift.config.editing.staff import get_read_only_reason
from radshift.config.editing.toml_text import get_section_comments, parse_settings_file
from radshift.config.folder import DepartmentConfig
from radshift.daemon.features.setup import form_routes, matrix_routes
from radshift.daemon.web.desk.blueprint import (
    Route,
    begin_visitor_read,
)
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.department.formatting import format_day_selector
from radshift.templates.html.desk.duty_names import ShortNames


@run_in_worker
def show_staff() -> str:
    config = _load_config()
    return _render_list(
        "staff",
        config,
        read_only_reason=get_read_only_reason(config),
        declared_names=_list_declared_names(config, "group"),
    )


@run_in_worker
def show_duties() -> str:
    config = _load_config()
    return _render_list(
        "duties",
        config,
        declared_names=_list_declared_names(config, "duty"),
        format_day_selector=format_day_selector,
    )


@run_in_worker
def show_rules() -> str:
    config = _load_config()
    toml = parse_settings_file(config.files)
    comments = get_section_comments(toml)
    notes = {
        entry["name"]: comments.get(("rule", index), "")
        for index, entry in enumerate(toml.data.get("rule", ()))
    }
    return _render_list("rules", config, notes=notes, format_priority=format_priority)


def show_requirements() -> str:
    return render_template("setup_requirements.html", requirements=list_requirements())


@run_in_worker
def show_settings() -> str:
    config = _load_config()
    cards = [
        (name, title, [f for f in find_entry(config, "settings", name).fields if not f.heading])
        for name, (title, _) in SECTIONS.items()
        if name != "mri" or config.department.mri
    ]
    return _render_list("settings", config, cards=cards)


def _load_config() -> DepartmentConfig:
    with begin_visitor_read() as (uow, _):
        return uow.config


def _list_declared_names(config: DepartmentConfig, key: str) -> list[str]:
    """Return the names of the duties or groups (`key`), without those that [mri] implies."""
    return [entry["name"] for entry in parse_settings_file(config.files).data.get(key, ())]


def _render_list(part: str, config: DepartmentConfig, **values: object) -> str:
    with begin_visitor_read() as (uow, _):
        today = uow.today
    department = config.department.get_version(today)
    short_names = ShortNames(department.duties_by_name)
    return render_template(
        f"setup_{part}.html", department=department, today=today, short_names=short_names, **values
    )


DESK_ROUTES = (
    Route("/staff", show_staff),
    Route("/duties", show_duties),
    Route("/rules", show_rules),
    Route("/settings", show_settings),
    Route("/rules/new", show_requirements),
    *form_routes.DESK_ROUTES,
    *matrix_routes.DESK_ROUTES,
)
