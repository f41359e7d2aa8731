"""The catalogues are complete and sound. `python -m planner.language.update` lists what is new."""

import re
from functools import cache

import pytest

from planner.language.update import (
    catalogue_paths,
    forms,
    marked_texts,
    read_catalogue,
    source_files,
    untranslated,
    update,
    write_catalogue,
)

# Fields, bold type, and what a user must type as it stands.
KEPT = re.compile(r"\{[^}]*\}|\*\*|--[a-z.]+|\w+\.(?:csv|toml)")
BRAZILIAN = re.compile(
    r"\b(arquivos?|tela|usuários?|salvar|baixar|planilhas?|senha|você|aplicativo|planej\w+)\b",
    re.IGNORECASE,
)

each_catalogue = pytest.mark.parametrize("path", catalogue_paths(), ids=lambda path: path.name)
read_once = cache(read_catalogue)


def pairs(catalogue):
    for entry in catalogue:
        if entry.id:
            yield from zip(forms(entry.id), forms(entry.string), strict=True)


def damaged(catalogue):
    return [
        text
        for text, translation in pairs(catalogue)
        if translation and sorted(KEPT.findall(text)) != sorted(KEPT.findall(translation))
    ]


def ids(catalogue):
    return {entry.id for entry in catalogue if entry.id}


@each_catalogue
def test_the_catalogue_holds_the_texts_of_the_source_and_no_others(path):
    texts = ids(marked_texts(source_files()))
    assert len(texts) > 1000
    assert ids(read_once(path)) == texts, "Run: python -m planner.language.update"
    assert not read_once(path).obsolete


@each_catalogue
def test_every_text_is_translated_and_keeps_its_fields(path):
    assert not untranslated(read_once(path))
    assert not damaged(read_once(path))


def test_the_portuguese_is_european_and_says_who_made_it():
    catalogue = read_once(next(path for path in catalogue_paths() if path.stem == "pt_PT"))
    assert not [text for _english, text in pairs(catalogue) if BRAZILIAN.search(text)]
    assert "Model-translated" in catalogue.header_comment


def test_an_update_keeps_translations_adds_new_texts_and_drops_old_ones(tmp_path):
    source, path = tmp_path / "page.py", tmp_path / "de_DE.po"
    source.write_text('_("Kept"); N_("Old"); _("Unsure"); Message("{n} left", n=1)')
    assert sorted(update(path, marked_texts([source]))) == ["Kept", "Old", "Unsure", "{n} left"]
    catalogue = read_catalogue(path)
    for text in ("Kept", "Old", "Unsure", "{n} left"):
        catalogue[text].string = "Bleibt"
    catalogue["Unsure"].flags.add("fuzzy")
    write_catalogue(path, catalogue)
    assert damaged(read_catalogue(path)) == ["{n} left"]

    source.write_text("""f"**{_('Kept')}**"; _("Unsure"); ngettext("car", "cars", 2)""")

    assert sorted(update(path, marked_texts([source]))) == ["Unsure", "car"]
    assert read_catalogue(path)["Kept"].string == "Bleibt"
    assert not re.search(r"Old|Date|FULL NAME|page\.py", path.read_text(encoding="utf-8"))
