"""The many ways to write one street."""

import re

from busplanner.model.words import folded

_SHORT = {
    word: short
    for short, words in {
        "st": "street saint sankt san sant santo sao",
        "ste": "sainte santa sta",
        "rd": "road",
        "av": "avenue ave avenida avda avinguda",
        "bd": "boulevard blvd bld bvd",
        "dr": "drive doktor doctor docteur doutor",
        "ln": "lane",
        "ct": "court",
        "cl": "close",
        "cres": "crescent",
        "ter": "terrace terr",
        "cir": "circle",
        "sq": "square",
        "pl": "place plaza pza praca",
        "pkwy": "parkway",
        "hwy": "highway",
        "mt": "mount",
        "r": "rue rua",
        "c": "calle carrer",
        "ch": "chemin chem",
        "rte": "route",
        "imp": "impasse",
        "all": "allee",
        "ctra": "carretera",
        "trav": "travessa tv",
        "prof": "professor",
        "pfr": "pfarrer",
        "n": "north",
        "s": "south",
        "e": "east",
        "w": "west",
    }.items()
    for word in words.split()
}
_CUT_ENDINGS = {"g": "gasse", "w": "weg", "pl": "platz"}
_KINDS = {"st", "rd", "av", "bd", "dr", "ln", "ct", "r", "c", "ch", "triq", "via"}
_JOINTS = {"im", "in", "am", "an", "auf", "bei", "zum", "zur", "der", "den", "dem", "the"}
_JOINTS |= {"de", "du", "des", "del", "la", "le", "l", "d", "da", "do", "dos", "das", "il", "ta"}
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_NUMBER_SIGN = re.compile(r"\b(?:nr|no|num|nro)\b\.?\s*(?=\d)|\b[a-z]{1,2}-(?=\d{4})|(?<=\d)\.0\b")


def words_of(text: str) -> list[str]:
    """Words and numbers without case or accents."""
    plain = _NUMBER_SIGN.sub(" ", folded(text[:300].replace("°", "o")))
    plain = re.sub(r"(?<=\w{3})(g|w|pl)\.", lambda cut: f"{_CUT_ENDINGS[cut[1]]} ", plain)
    return [_SHORT.get(word, word) for word in _TOKEN.findall(plain)]


def key_of(text: str) -> str:
    """One form for all the usual spellings of a name. `ue` and `ü` both become `u`."""
    return _no_umlauts("".join(word.replace("strasse", "str") for word in words_of(text)))


def _no_umlauts(word: str) -> str:
    return re.sub(r"(?<=[aou])e", "", word)


def street_keys(words: list[str]) -> set[str]:
    """The words run together, with `strasse` in full and cut short, and `ue` also as `u`."""
    short = "".join(word.replace("strasse", "str") for word in words)
    full = "".join(re.sub(r"str$", "strasse", word) for word in words)
    return {short, full, _no_umlauts(short), _no_umlauts(full)}


def full_key(name: str) -> str:
    """A name with nothing cut short, to meet a slip in a word that is usually abbreviated."""
    return "".join(_TOKEN.findall(folded(name)))


def loose_keys(words: list[str]) -> set[str]:
    """A street without its articles, and without the word for street too."""
    lean = [word for word in words if word not in _JOINTS]
    forms = (lean, [word for word in lean if word not in _KINDS])
    return {key for form in forms if form and form != words for key in street_keys(form)}


def number_keys(text: str) -> set[str]:
    """The numbers that a house answers to: `68a;68b` has two, and `12-14` also 12 and 14."""
    keys = set()
    for part in re.split(r"[;,]", folded(text)):
        numbers = [re.sub(r"\s", "", n).lstrip("0") for n in re.findall(r"\d+\s*[a-z]*", part)]
        keys |= {"-".join(numbers), *(numbers if "-" in part else ())}
    return keys - {""}
