"""Decodes text files: as UTF-8, or in the encoding that `[files] encoding` names."""

import codecs

from radshift.config.errors import InvalidInputError


def decode_text(filename: str, data: bytes, encoding: str | None = None) -> str:
    """Decode `data` without a byte order mark, or raise `InvalidInputError` with the line.

    `encoding` applies only to a file that is not UTF-8. radshift writes UTF-8 whatever the setting
    is, so a directory can hold files of both kinds.
    """
    codec = encoding if encoding and not _is_utf8(data) else "utf-8"
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        line_number = len((data[: error.start].decode(codec, "replace") + ".").splitlines())
        raise _create_encoding_error(filename, line_number, codec) from None
    if "\0" in text[:4]:  # UTF-16 decodes without an error in most other encodings
        raise _create_encoding_error(filename, 1, codec)
    return text.removeprefix("\ufeff")


def _is_utf8(data: bytes) -> bool:
    is_valid = data.decode(errors="ignore").encode() == data and 0 not in data[:4]
    return is_valid or data.startswith(codecs.BOM_UTF8)


def _create_encoding_error(filename: str, line_number: int, codec: str) -> InvalidInputError:
    return InvalidInputError.from_issue(
        f"{filename}, line {line_number}",
        f'is not valid {codec.upper()}: save the file as UTF-8 ("CSV UTF-8" in Excel), or name '
        'its encoding under [files] in department.toml, such as encoding = "cp1252" or "utf-16"',
    )
