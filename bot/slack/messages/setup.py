"""Slack messages for configuration changes, uploads and restores."""

from radshift.bot.slack.blocks import Button, Message, build_list, build_message, build_section
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.setup import (
    ApplyUpload,
    BackupRestored,
    ConfigRejected,
    DiscardUpload,
    RuleWarningsRaised,
    UploadPreview,
    UploadRejected,
)


def _render_restore(restore: BackupRestored) -> Message:
    return build_message(
        build_section(
            "Schedules are as they were then. Repairs follow for anyone who is out or on leave.",
            title="A backup was restored",
        ),
        build_list("", restore.lines, max_length=2500),
    )


def _render_upload_preview(preview: UploadPreview) -> Message:
    return build_message(
        build_list(f"{preview.filename} would change this", preview.changes, max_length=2800),
        Button("Apply", ApplyUpload(upload=preview.upload_id), "primary"),
        Button("Discard", DiscardUpload(upload=preview.upload_id)),
    )


def _render_upload_rejected(result: UploadRejected) -> Message:
    return build_message(
        build_section("Nothing has changed.", title=f"I can't use {result.filename}"),
        build_list("", result.issues, max_length=2500),
    )


def _render_config_rejected(result: ConfigRejected) -> Message:
    return build_message(
        build_section(
            "The last good version stays in force until this is mended.",
            title=f"I can't use the edit to the folder of {result.department}",
        ),
        build_list("", result.issues, max_length=2500),
    )


def _render_rule_warnings(result: RuleWarningsRaised) -> Message:
    title = "The folder's edit is in force, but a rule may not do what was meant"
    return build_message(build_section(title=title), build_list("", result.warnings))


RENDERERS: Renderers = {
    BackupRestored: _render_restore,
    UploadPreview: _render_upload_preview,
    UploadRejected: _render_upload_rejected,
    ConfigRejected: _render_config_rejected,
    RuleWarningsRaised: _render_rule_warnings,
}
