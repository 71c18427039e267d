"""Turning the bytes of a text file into text, whatever saved it."""

import codecs

import charset_normalizer

from busplanner.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = [f"cp{number}" for number in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949)]


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    encoding = encoding or _evident_encoding(content)
    if encoding is None and b"\0" not in content:
        _refuse_damaged_utf8(content, name)
        encoding = _likeliest_code_page(content)
        notes.append(
            f"{name} is not UTF-8 and was read as {encoding}. If names look wrong, save it as "
            "“CSV UTF-8”, or choose its encoding (--encoding)."
        )
    try:
        text = content.decode(encoding) if encoding else "\0"
    except LookupError:
        raise InputError(f"{name}: “{encoding}” is not an encoding. Try utf-8 or cp1252.") from None
    except UnicodeError:
        raise InputError(f"{name} is not valid {encoding}. Save it as “CSV UTF-8”.") from None
    if "\0" in text:
        raise InputError(
            f"{name} is not a kind of file that can be read. Save it as “CSV UTF-8” or XLSX."
        )
    return text.lstrip("\ufeff").rstrip("\x1a"), notes


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros):
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _refuse_damaged_utf8(content: bytes, name: str) -> None:
    """A code page would garble every accent of a UTF-8 file that has one stray byte."""
    text = content.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * bad:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            f"{name}, line {line}: a character is damaged in this UTF-8 file. Retype it there, "
            "or choose another encoding (--encoding)."
        )


def _likeliest_code_page(content: bytes) -> str:
    """Western European, unless another Windows code page reads clearly better."""
    accented = b"\n".join(line for line in content.splitlines() if not line.isascii())[:200_000]
    matches = charset_normalizer.from_bytes(accented, cp_isolation=_CODE_PAGES)
    best = matches.best()
    if best is None:
        return "cp1252"
    for match in matches:
        if "cp1252" in match.could_be_from_charset and match.chaos <= best.chaos + 0.02:
            return "cp1252"
    return best.encoding
