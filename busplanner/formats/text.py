"""Turning the bytes of a text file into text, whatever saved it."""

import codecs
import re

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
_ALPHABETS = {
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíñóúü áàâãçéêíóôõú àèéìòù åäæöøé àçèéíïòóú",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "âçğ\u0131îöşûüi\u0307",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äõöüšž",
    "cp1251": "абвгдеёжзийклмнопрстуфхцчшщъыьэюяґєіїўђјљњћџ",
    "cp1253": "αβγδεζηθικλμνξοπρστυφχψωάέήίόύώϊϋΐΰς",
}
"""The letters beyond ASCII of the languages that each code page serves."""

_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f\xa0°ºª€–—‘’“”„«»…´·×])+")  # noqa: RUF001


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    encoding = encoding or _evident_encoding(content)
    if encoding is None and b"\0" not in content:
        _refuse_damaged_utf8(content, name)
        encoding = _likeliest_code_page(content)
        notes.append(
            f"{name} is not UTF-8 and was read as {encoding}. If names look wrong, choose its "
            "encoding (--encoding)."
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
    """The first alphabet that spells every word, or else the best guess of a library."""
    accented = b"\n".join(line for line in content.splitlines() if not line.isascii())[:200_000]
    fitting = [page for page in _ALPHABETS if _spells(accented, page)]
    if fitting[:1] in (["cp1252"], ["cp1250"]) or len(fitting) == 1:
        return fitting[0]
    best = charset_normalizer.from_bytes(accented, cp_isolation=fitting or _CODE_PAGES).best()
    if best is None or "cp1252" in best.could_be_from_charset:
        return (*fitting, "cp1252")[0]
    return best.encoding


def _spells(content: bytes, page: str) -> bool:
    """Whether under a code page nearly every accented word keeps to one language's letters."""
    text = content.decode(page, "replace")
    words = {word for word in _WORD.findall(text) if not word.isascii()}
    alphabets = [set(letters) for letters in _ALPHABETS[page].split()]
    is_latin = page not in ("cp1251", "cp1253")

    def is_word(word: str) -> bool:
        accents = [letter for letter in word.lower() if not (is_latin and letter.isascii())]
        cased = word.isupper() or word[1:].islower() or len(word) == 1 or word[:2] == "Mc"
        mostly_plain = not is_latin or len(accents) < max(3, len(word))
        return cased and mostly_plain and any(letters.issuperset(accents) for letters in alphabets)

    return sum(map(is_word, words)) >= 0.95 * len(words)
