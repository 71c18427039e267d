"""Write or update a language's file for Qt Linguist.

    python packaging/strings.py resources/busplanner_resources/languages/de.ts

It lists every text that the window marks with `tr`, and every sentence or caption in the source,
with `{0}`, `{1}`… for what is filled in. Translations that the file already has are kept.
"""

import ast
import itertools
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
_NOT_SHOWN = ("cli", "kernels")
_PROSE = re.compile(r"[A-Z][a-z-]+( .*)?|[\w{“(;][^<>|_*\\]*[a-z]{2}[^<>|_*\\]*", re.DOTALL)


def _texts(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        words = [str(each.value) for each in node.args if isinstance(each, ast.Constant)]
        if name == "tr":
            yield from words
        elif name == "counted" and words:
            yield from (f"{{0}} {word}" for word in (*words, f"{words[0]}s")[:2])
    text = node.value if isinstance(node, ast.Constant) else None
    if isinstance(node, ast.JoinedStr):
        slots = (f"{{{k}}}" for k in itertools.count())
        text = "".join(
            str(v.value) if isinstance(v, ast.Constant) else next(slots) for v in node.values
        )
    if (
        isinstance(text, str)
        and _PROSE.fullmatch(text := text.strip())
        and (" " in text or text[0].isupper())
    ):
        yield text
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
            yield from _texts(child)


def sources() -> dict[str, str]:
    """Each text, with the module in which it first stands."""
    found: dict[str, str] = {}
    for package in (ROOT / "ui" / "busplanner_ui", ROOT / "busplanner"):
        for path in sorted(package.rglob("*.py")):
            if path.parent.name not in _NOT_SHOWN:
                for text in _texts(ast.parse(path.read_text(encoding="utf-8"))):
                    found.setdefault(
                        text, path.relative_to(package.parent).with_suffix("").as_posix()
                    )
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
