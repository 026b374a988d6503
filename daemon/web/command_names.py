"""Makes pages and error messages name the slash commands as this app has configured them."""

from flask import Flask, Response

from radshift.config.deployment.command_names import CommandNames


def rename_commands_in_responses(app: Flask, command_names: CommandNames) -> None:
    if command_names.is_default:
        return

    @app.after_request
    def rename_commands(response: Response) -> Response:
        if response.mimetype in ("text/html", "text/plain", "application/json"):
            response.set_data(command_names.rename_in_text(response.get_data(as_text=True)))
        return response
