"""Transcodes stored text files to UTF-8, because the reader no longer detects code pages.

The database holds the names of people and duties as the earlier release decoded them, so the
encoding that it used is the one that reproduces those names.
"""

import codecs
import hashlib
import io
import json
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

# What earlier releases could detect, in their order of preference. latin-1 decodes any bytes.
_CODE_PAGES = (
    *("cp1252", "mac-roman", "cp1250", "cp1254", "cp850", "cp1251", "cp1253", "cp1255", "cp1256"),
    *("cp932", "gbk", "cp949", "cp950", "latin-1"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def upgrade() -> None:
    for key, archive_data in _execute("SELECT key, files FROM departments").all():
        with zipfile.ZipFile(io.BytesIO(archive_data)) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        uploads = _execute("SELECT id, content FROM uploads WHERE department = :key", key=key).all()
        if not any(map(_needs_transcoding, [*files.values(), *(data for _, data in uploads)])):
            continue
        code_pages, known_words = _rank_code_pages(key, files)
        for upload_id, data in uploads:
            data = _transcode(data, code_pages, known_words)
            _execute("UPDATE uploads SET content = :data WHERE id = :id", data=data, id=upload_id)
        _store_files(key, {n: _transcode(d, code_pages, known_words) for n, d in files.items()})


def _execute(statement: str, **parameters: object) -> sa.CursorResult:  # type: ignore[type-arg]
    return op.get_bind().execute(sa.text(statement), parameters)


def _needs_transcoding(data: bytes) -> bool:
    is_utf8 = data.decode(errors="ignore").encode() == data and 0 not in data[:4]
    return not is_utf8 and not data.startswith(_WORKBOOK_SIGNATURES)


def _find_non_ascii_words(text: str) -> set[str]:
    return {word for word in re.findall(r"\w+", text.casefold()) if not word.isascii()}


def _count_known_words(data: bytes, code_page: str, known_words: set[str]) -> int:
    """Returns how many of `known_words` occur in `data`, or -1 if it is invalid in `code_page`."""
    try:
        return len(_find_non_ascii_words(data.decode(code_page)) & known_words)
    except UnicodeDecodeError:
        return -1


def _load_decoded_texts(key: str, files: Mapping[str, bytes]) -> Iterator[str]:
    """Yields the department's names of people and duties, and its files that are UTF-8."""
    yield from _execute("SELECT name FROM departments WHERE key = :key", key=key).scalars()
    yield from _execute("SELECT name FROM people WHERE department = :key", key=key).scalars()
    for (content,) in _execute("SELECT content FROM versions WHERE department = :key", key=key):
        yield from {duty for _, duty, _ in json.loads(zlib.decompress(content))["assignments"]}
    for data in files.values():
        with suppress(UnicodeDecodeError):
            yield data.decode()


def _rank_code_pages(key: str, files: Mapping[str, bytes]) -> tuple[list[str], set[str]]:
    """Returns the department's candidate code pages, most likely first, and its known words."""
    known_words = _find_non_ascii_words(" ".join(_load_decoded_texts(key, files)))
    scores: Counter[str] = Counter()
    for name, data in files.items():
        setting = re.search(rb"""\bencoding\s*=\s*["']([\w -]+)""", re.sub(rb"\0|#.*", b"", data))
        if setting and name.lower().startswith("department.toml"):
            return [setting[1].decode(), "latin-1"], set()
        if _needs_transcoding(data):
            scores.update(
                {c: max(_count_known_words(data, c, known_words), 0) for c in _CODE_PAGES}
            )
    return sorted(_CODE_PAGES, key=lambda code_page: -scores[code_page]), known_words


def _transcode(data: bytes, code_pages: list[str], known_words: set[str]) -> bytes:
    if not _needs_transcoding(data):
        return data
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:4]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = max(code_pages, key=lambda page: _count_known_words(data, page, known_words))
    return data.decode(encoding, "replace").encode()


def _store_files(key: str, files: Mapping[str, bytes]) -> None:
    """Stores `files` under their own digest, so that the daemon validates the directory again."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    hashes = sorted((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())
    digest = hashlib.sha256(repr(hashes).encode()).hexdigest()
    _execute(
        "UPDATE uploads SET digest = :digest "
        "WHERE department = :key AND digest = (SELECT digest FROM departments WHERE key = :key)",
        digest=digest,
        key=key,
    )
    _execute(
        "UPDATE departments SET files = :files, digest = :digest WHERE key = :key",
        files=packed.getvalue(),
        digest=digest,
        key=key,
    )
