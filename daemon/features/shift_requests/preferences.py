"""Commands with which people edit their standing preferences."""

from datetime import date

from radshift.daemon.core import preferences
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.problem_loader import load_department
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.model.messages.base import Answer, CommandRejectedError, hash_name, resolve_name_hash
from radshift.model.messages.shift_requests import (
    OpenPreferencesForm,
    PreferenceField,
    PreferencesPrompt,
    PreferencesSaved,
    SetPreferences,
)
from radshift.storage.tables import PersonRow


def open_preferences_form(
    command: OpenPreferencesForm, uow: UnitOfWork, actor: PersonRow
) -> Answer:
    department = load_department(uow, uow.today, uow.today)
    fields = []
    for preference in preferences.list_editable_preferences(uow.config.department):
        value = preference.get_value(department, actor.name).casefold()
        current = next(
            (option for option in preference.options if option.casefold() == value), None
        )
        fields.append(PreferenceField(preference.key, preference.options, current))
    if not fields:
        raise CommandRejectedError(
            "This department's rules use no standing preferences. You can make a wish."
        )
    return PreferencesPrompt(fields)


def set_preferences(command: SetPreferences, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Store each selection with the configured value, so that a later edit of the files wins."""
    department, entered = uow.config.department, command.model_extra or {}
    selections = {}
    for preference in preferences.list_editable_preferences(department):
        field = hash_name(preference.key)
        value = (
            resolve_name_hash(entered[field], preference.options, field) if field in entered else ""
        )
        selections[preference.key] = [preference.get_value(department, actor.name), value]
    duty_keys = uow.records.duty_index.keys
    stored = {
        key: [preferences.map_label(x, duty_keys) for x in pair] for key, pair in selections.items()
    }
    if stored != actor.preferences:
        actor.preferences = stored
        uow.add_audit_entry(actor, "Changed their preferences")
        reason = f"{actor.name} has new preferences"
        lifecycle.regenerate_pending(uow, date.min, date.max, reason, only_plans=True)
    return PreferencesSaved({key: value for key, (_, value) in selections.items() if value})


HANDLERS = Handlers(commands=(open_preferences_form, set_preferences))
