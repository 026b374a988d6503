"""Sets up the log: JSON lines for a collector, or plain lines on a terminal, without secrets."""

import json
import logging
import re
import sys
from datetime import UTC, datetime

# Slack's tokens, and the long last part of a page's link, a response_url or a socket's address.
SECRET_PATTERN = re.compile(r"\bx(?:ox[a-z]|app)-[\w-]+|(?<=[/=])[\w-]{24,}(?![\w/-]|\.py)")
NOISY_LOGGERS = ("alembic", "apscheduler", "waitress.queue")


class PlainFormatter(logging.Formatter):
    """Formats a record as a line for a person to read, with secrets redacted."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)-7s %(message)s", "%H:%M:%S")

    def format(self, record: logging.LogRecord) -> str:
        return _redact_secrets(super().format(record))


class JsonFormatter(logging.Formatter):
    """Formats a record as one JSON object, with secrets redacted."""

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _redact_secrets(record.getMessage()),
        }
        if record.exc_info:
            entry["exception"] = _redact_secrets(self.formatException(record.exc_info))
        return json.dumps(entry)


def configure_logging(level: int = logging.INFO) -> None:
    """Sends all logging and warnings to standard error, in the format that suits it."""
    handler = logging.StreamHandler()
    handler.setFormatter(PlainFormatter() if sys.stderr.isatty() else JsonFormatter())
    logging.basicConfig(level=level, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in NOISY_LOGGERS:
        logging.getLogger(name).setLevel(logging.ERROR)


def _redact_secrets(text: str) -> str:
    return SECRET_PATTERN.sub("[secret]", text)
