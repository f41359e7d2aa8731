"""`python -m planner.language.update` brings every catalogue in step with the source."""

import ast
import io
import re
from collections.abc import Iterable
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from planner.language.catalogue import CATALOGUE_FOLDER, LOCALES

SOURCE_FOLDER = Path(__file__).parents[2]
SOURCE_LANGUAGE = "en"
MARKERS = {"_", "N_", "ngettext", "Message"}
# Dates would change the file at every update, and the rest are placeholders for people's names.
UNWANTED_HEADERS = re.compile(
    r'^"(POT-Creation-Date|PO-Revision-Date|Last-Translator|Language-Team|Report-Msgid-Bugs-To'
    r"|Generated-By):.*\n",
    re.MULTILINE,
)


def source_files() -> list[Path]:
    patterns = ("app.py", "pages/*.py", "planner/**/*.py")
    return [path for pattern in patterns for path in sorted(SOURCE_FOLDER.glob(pattern))]


def marked_texts(paths: Iterable[Path]) -> Catalog:
    texts = Catalog()
    for path in paths:
        # Before Python 3.12, Babel's own extractor misses the calls inside f-strings.
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.Call(
                    ast.Name("ngettext"), [ast.Constant(str(one)), ast.Constant(str(many)), *_]
                ):
                    texts.add((one, many))
                case ast.Call(ast.Name(name), [ast.Constant(str(text)), *_]) if name in MARKERS:
                    texts.add(text)
    return texts


def read_catalogue(path: Path) -> Catalog:
    if not path.exists():
        return Catalog(path.stem, header_comment="#", project="Pharmacy Planner", fuzzy=False)
    with path.open("rb") as source:
        return read_po(source, abort_invalid=True)


def write_catalogue(path: Path, catalogue: Catalog) -> None:
    for entry in catalogue:
        # Babel takes the "% o" of "{share}% of days" for a %-field, and we use none.
        entry.flags.discard("python-format")
    written = io.BytesIO()
    write_po(written, catalogue, width=100, sort_output=True, ignore_obsolete=True)
    text = UNWANTED_HEADERS.sub("", written.getvalue().decode())
    path.write_text(text.rstrip() + "\n", encoding="utf-8", newline="\n")


def update(path: Path, texts: Catalog) -> list[str]:
    """Adds the new texts and drops the unused ones. Returns those that await a translation."""
    catalogue = read_catalogue(path)
    catalogue.update(texts, no_fuzzy_matching=True)
    write_catalogue(path, catalogue)
    return untranslated(catalogue)


def untranslated(catalogue: Catalog) -> list[str]:
    return [
        forms(entry.id)[0]
        for entry in catalogue
        if entry.id and (entry.fuzzy or not all(forms(entry.string or "")))
    ]


def forms(text: str | Iterable[str]) -> tuple[str, ...]:
    """One form, or the singular and the plural."""
    return (text,) if isinstance(text, str) else tuple(text)


def catalogue_paths() -> list[Path]:
    locales = (locale for code, locale in LOCALES.items() if code != SOURCE_LANGUAGE)
    return [CATALOGUE_FOLDER / f"{locale}.po" for locale in locales]


def main() -> None:
    texts = marked_texts(source_files())
    for path in catalogue_paths():
        waiting = update(path, texts)
        print(f"{path.name}: {len(texts)} texts, {len(waiting)} to translate", *waiting, sep="\n  ")


if __name__ == "__main__":
    main()
