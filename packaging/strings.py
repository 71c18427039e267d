"""Write or update a language's file for Qt Linguist.

    python packaging/strings.py resources/busplanner_resources/languages/de.ts

It lists every text that the window or a sheet marks with `tr`, and every sentence or caption in the
source, with `{0}`, `{1}`… for what is filled in.
Translations that the file already has are kept.
"""

import ast
import itertools
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import jinja2
from jinja2 import nodes

from busplanner_ui.language import sentences

ROOT = Path(__file__).resolve().parent.parent
_NOT_SHOWN = {"cli", "kernels", "headings", "spelling", "qt_start", "warm_up"}
_PROSE = re.compile(r"[A-Z][a-z-]+[:.]?|(?=.* )[\w{“(©].*[a-z]{2}.*|[A-Za-z]{2,} .*")
_CODE = re.compile(r"[<>|_*\\]|\w\+\w|px|: #|-src")
_SLOT = re.compile(r"\{\d*\}")


def _marked(function: str, words: list[str]) -> Iterator[str]:
    if function == "tr":
        yield from words
    elif function == "counted" and words:
        yield from (f"{{0}} {word}" for word in (*words, f"{words[0]}s")[:2])


def _as_pattern(text: str) -> str:
    """A piece that is joined to others gets a slot for what stands before it, or after it."""
    text = text.lstrip() if text.lstrip()[:1].isupper() else text
    text = "{}" * text.startswith((" ", ", ", "; ")) + text + "{}" * text.endswith(" ")
    if head := re.fullmatch(r"\{\} ([A-Z].*[.?])", text):
        text = head[1]
    numbers = itertools.count()
    return _SLOT.sub(lambda _: f"{{{next(numbers)}}}", text).strip()


def _texts(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        words = [str(each.value) for each in node.args if isinstance(each, ast.Constant)]
        yield from _marked(name, words)
        if name == "tr" and words:
            return
    text = node.value if isinstance(node, ast.Constant) else None
    if isinstance(node, ast.JoinedStr):
        text = "".join(str(v.value) if isinstance(v, ast.Constant) else "{}" for v in node.values)
    if isinstance(text, str) and not _CODE.search(text):
        patterns = map(_as_pattern, sentences(_SLOT.sub("{}", text))[::2])
        yield from (each for each in patterns if _PROSE.fullmatch(each))
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
            yield from _texts(child)


def _texts_of_sheet(template: str) -> Iterator[str]:
    for call in jinja2.Environment(autoescape=True).parse(template).find_all(nodes.Call):
        words = [each.value for each in call.args if isinstance(each, nodes.Const)]
        yield from _marked(getattr(call.node, "name", ""), words)


_LONE_WORDS = "any bus buses child children morning afternoon none nothing optimal yes no new stop \
time names ratio regret ride profit length detour empty school latitude longitude"
"""Words that the core shows by themselves, which look no different from its keys."""


def sources() -> dict[str, str]:
    """Each text, with the module in which it first stands."""
    found = dict.fromkeys(_LONE_WORDS.split(), "words")
    for package in (ROOT / "ui" / "busplanner_ui", ROOT / "busplanner"):
        for path in sorted(package.rglob("*.py")):
            if _NOT_SHOWN.isdisjoint((path.parent.name, path.stem)):
                for text in _texts(ast.parse(path.read_text(encoding="utf-8"))):
                    found.setdefault(
                        text, path.relative_to(package.parent).with_suffix("").as_posix()
                    )
    for path in sorted((ROOT / "resources").rglob("templates/*.html")):
        for text in _texts_of_sheet(path.read_text(encoding="utf-8")):
            found.setdefault(text, f"sheets/{path.stem}")
    return found


def write(path: Path) -> None:
    """The file's name is its language."""
    old = ElementTree.parse(path).iter("message") if path.exists() else ()
    known = {each.findtext("source"): each.findtext("translation") for each in old}
    root = ElementTree.Element("TS", version="2.1", language=path.stem)
    for module, texts in itertools.groupby(sources().items(), key=lambda pair: pair[1]):
        context = ElementTree.SubElement(root, "context")
        ElementTree.SubElement(context, "name").text = module
        for text, _ in texts:
            message = ElementTree.SubElement(context, "message")
            ElementTree.SubElement(message, "source").text = text
            state = {} if known.get(text) else {"type": "unfinished"}
            ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root)
    path.parent.mkdir(parents=True, exist_ok=True)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write(Path(sys.argv[1]))
