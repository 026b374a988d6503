"""The frozen databases of earlier releases."""

import sqlite3
from contextlib import closing

from tests.support.paths import TESTS

RELEASES = sorted(dump.parent for dump in TESTS.glob("releases/*/radshift.sql"))


def execute_sql(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
