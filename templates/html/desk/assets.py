"""The directories of the desk's templates and static files, and its content security policy."""

from pathlib import Path

MARKUP = Path(__file__).with_name("markup")
STATIC = Path(__file__).with_name("static")

# Should escaping ever fail, a name still could not run a script or reach another host.
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; "
    "img-src 'self' data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
