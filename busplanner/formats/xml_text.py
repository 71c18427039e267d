"""XML without entities, in whatever encoding it declares."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from busplanner.errors import InputError
from busplanner.formats.text import decode

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']((?!utf|UTF)[\w.-]+)["']""")


def refuse_entities(content: bytes, name: str) -> None:
    """An entity can blow a small file up, or pull another file in."""
    if b"<!ENTITY" in (content.replace(b"\0", b"") if b"\0" in content[:8] else content):
        raise InputError(f"{name} declares XML entities, which are not read. Remove them.")


def xml_text(content: bytes, name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text after the XML declaration, and a note if its encoding had to be guessed."""
    declared = _DECLARED.match(content)
    text, notes = decode(content, name, encoding or (declared[1].decode() if declared else None))
    refuse_entities(text.encode(errors="replace"), name)
    return re.sub(r"\A\s*<\?xml[^>]*>", "", text), notes


def parse_xml(text: str, name: str) -> Element:
    """The root. Tags lose their prefixes, which real files often fail to declare."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, values: builder.start(tag.rpartition(":")[2], values)
    parser.EndElementHandler = lambda tag: builder.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(text, True)
    except (expat.ExpatError, UnicodeError) as error:
        raise InputError(f"{name} is damaged or cut short ({error}). Export it again.") from None
    return builder.close()
