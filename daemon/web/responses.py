"""Plain-text responses, for errors and notices outside the desk."""

from flask import Response


def build_text_response(text: str, status: int = 200) -> Response:
    return Response(text + "\n", status, mimetype="text/plain")
