"""The one place where a user's file becomes text."""

import codecs
import os
import re

from kinematics_ros.errors import DescriptionError, KinematicsError
from kinematics_ros.model.bounds import MAX_FILE_BYTES
from kinematics_ros.model.warn import warn

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}?encoding\s*=\s*["']([\w.-]{1,40})["']""")


def read_text(
    path: str | os.PathLike[str],
    *,
    max_bytes: int = MAX_FILE_BYTES,
    error: type[KinematicsError] = DescriptionError,
) -> str:
    """Read a text file however it was saved, with "\\n" line ends and no byte-order mark.

    Raises `error`, with the path in its message, if the file is unreadable, too big or not text.
    Warns where the encoding has to be guessed.
    """
    try:
        data = _read_bytes(path, max_bytes + 1)
    except (OSError, ValueError) as cause:
        raise error(f"{path}: cannot be read: {getattr(cause, 'strerror', cause)}") from None
    if len(data) > max_bytes:
        raise error(f"{path}: the file is larger than the limit of {max_bytes / 2**20:g} MiB")
    try:
        text = tidy(_decode(data, str(path)))
    except UnicodeError as cause:
        raise error(f"{path}: the text is damaged ({cause}); save it as UTF-8") from None
    if "\0" in text:
        raise error(f"{path}: this is not a text file")
    return text


def tidy(text: str) -> str:
    """Drop byte-order and end-of-file marks, and end every line with "\\n"."""
    return text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: str | os.PathLike[str], count: int) -> bytes:
    # Opening a named pipe that nobody writes to would otherwise wait for ever.
    no_wait = getattr(os, "O_NONBLOCK", 0)
    with open(path, "rb", opener=lambda name, flags: os.open(name, flags | no_wait)) as file:
        if no_wait:
            os.set_blocking(file.fileno(), True)
        return file.read(count)


def _decode(data: bytes, where: str) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data[:2]:  # unmarked UTF-16 shows in the first character, which is ASCII
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        # Editors convert to UTF-8 and leave the declaration as it was, while text in another
        # encoding is hardly ever valid UTF-8. So the bytes count for more than the declaration.
        return data.decode("utf-8")
    except UnicodeDecodeError as failure:
        line = data.count(b"\n", 0, failure.start) + 1
    declared = _DECLARED.search(data[:4096])
    if declared and not declared[1].lower().startswith((b"utf", b"punycode", b"idna")):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass
    if b"\0" not in data:
        warn(
            f"{where}, line {line}: the text is not UTF-8 and does not say what it is; reading it as "
            "Western European (Windows-1252). If names look wrong, save it as UTF-8"
        )
    # Byte by byte, so that one stray character in a comment leaves a UTF-8 file's names intact.
    return data.decode("utf-8", "surrogateescape").translate(_WESTERN)
