"""Addresses of a map, typed again as people type them."""

import random
import re
import unicodedata

_NEIGHBOURS = dict(zip("qwertzuiopasdfghjklyxcvbnm", "wertzuiopüsdfghjklöxcvbnmn", strict=True))


def _at_a_letter(change):
    def slip(text, chance):
        spots = [k for k in range(1, len(text) - 1) if text[k : k + 2].isalpha()]
        return change(text, chance.choice(spots)) if spots else text

    return slip


def _no_accents(text, _):
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()


def _spelled_out(text, _):
    return text.translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ü": "Ue"}))


TYPOS = [
    _at_a_letter(lambda t, k: t[:k] + t[k + 1 :]),
    _at_a_letter(lambda t, k: t[:k] + t[k] + t[k:]),
    _at_a_letter(lambda t, k: t[:k] + t[k + 1] + t[k] + t[k + 2 :]),
    _at_a_letter(lambda t, k: t[:k] + _NEIGHBOURS.get(t[k], "e") + t[k + 1 :]),
]
HABITS = [
    lambda t, c: re.sub(r"([Ss]tr)asse\b", c.choice([r"\1.", r"\1"]), t),
    lambda t, _: t.replace("strasse", "straße"),
    lambda t, _: re.sub(r"(?<=[a-z])(strasse|weg|gasse)\b", lambda m: f" {m[1].title()}", t),
    lambda t, _: t.replace("Sankt", "St.").replace("Doktor", "Dr.").replace("-", " "),
    _no_accents,
    _spelled_out,
    lambda t, c: c.choice([str.lower, str.upper])(t),
]


def retyped(parts, chance: random.Random):
    """Half get a typo in the street, and a tenth one in the town; a tenth name no town at all."""
    street, number, postcode, town = parts
    number = re.split("[;,]", number)[0]
    for habit in chance.sample(HABITS, 2):
        street = habit(street, chance)
    if chance.random() < 0.5:
        street = chance.choice(TYPOS)(street, chance)
    if chance.random() < 0.1:
        town = chance.choice(TYPOS)(town, chance)
    if chance.random() < 0.3:
        number = re.sub(r"(?<=\d)([a-zA-Z])$", lambda m: f" {m[1].swapcase()}", number)
    first = chance.choices([f"{street} {number}", f"{number} {street}", street + number], [8, 1, 1])
    rest = chance.choices(
        [f"{postcode} {town}", f"FL-{postcode} {town}", town, postcode, ""], [4, 1, 3, 1, 1]
    )
    return f"{first[0]}{chance.choice([', ', ' ', ','])}{rest[0]}".strip(", ")
