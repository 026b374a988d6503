"""The matrix of people by duties as a form, with one checkbox field for each cell."""

from collections.abc import Mapping

from radshift.config.editing.document import build_form_error
from radshift.config.editing.form import FormValidationError
from radshift.config.editing.qualifications import QualificationEditor
from radshift.config.editing.staff import get_read_only_reason
from radshift.config.editing.toml_text import parse_settings_file
from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_config


def encode_cell(name: str, duty: str) -> str:
    """Return the field name of a cell. A person's name never has a line break."""
    return f"{name}\n{duty}"


def decode_cell(field_name: str) -> tuple[str, str]:
    name, _, duty = field_name.partition("\n")
    return name, duty


def apply_matrix_changes(
    config: DepartmentConfig, changes: Mapping[str, tuple[str, str]]
) -> DepartmentConfig:
    """Return `config` with `changes`, which maps cells to their old and new "yes" or "no"."""
    if reason := get_read_only_reason(config):
        raise FormValidationError({}, [reason])
    if not changes:
        raise FormValidationError({}, ["Nothing was changed, so there is nothing to save."])
    cells = {decode_cell(field_name): text == "yes" for field_name, (_, text) in changes.items()}
    try:
        return load_config(QualificationEditor(config).build_files(cells))
    except InvalidInputError as error:
        raise build_form_error(error, parse_settings_file(config.files), lambda _: None) from None
