import io
import zipfile

import pytest
import xlsxwriter

from planner.domain.errors import InputError
from planner.inputs.tables import limits, read_bytes, read_sheets
from tests.order_files import xlsx


def rows(text):
    (sheet,) = read_sheets(text.encode(), "t")
    return [(row.number, *row.cells) for row in sheet.rows]


def test_rows_keep_their_numbers_past_blank_lines_and_line_breaks_in_cells():
    assert rows('a;b;c\n\n;;\n1;"x\ny";2\n3;4;5') == [
        (1, "a", "b", "c"),
        (4, "1", "x\ny", "2"),
        (6, "3", "4", "5"),
    ]


@pytest.mark.parametrize("last", ["7,8,9", '7,8",9'])
def test_stray_quotation_marks_swallow_no_row(last):
    assert [row[:2] for row in rows(f'a,b,c\n1,"2,3\n4,5,6\n{last}')] == [
        (1, "a"),
        (2, "1"),
        (3, "4"),
        (4, "7"),
    ]


def test_a_quotation_that_runs_through_every_line_loses_none():
    assert len(rows('a","b\n' * 20_001)) == 20_001


def test_decimal_commas_are_no_separator():
    assert rows("a;b\n1,5;2,5\n3,5;4,5")[1] == (2, "1,5", "2,5")


def test_lines_in_two_encodings_are_both_read():
    (sheet,) = read_sheets("São;1\n".encode() + "João;2\n".encode("cp1252"), "t")
    assert [row.cells[0] for row in sheet.rows] == ["São", "João"]


def test_an_html_table_keeps_its_columns():
    table = "<TABLE><tr><th colspan=2>a<th>b<br>c<tr><td>1</td> <td></td><td>&lt;3</td></TABLE>"
    assert rows(table) == [(1, "a", "", "b c"), (2, "1", "", "<3")]


def test_excels_xml_keeps_its_sheets_and_gaps():
    text = (
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Maio"><Table><Row ss:Index="3">'
        '<Cell><Data>a</Data><Comment><Data>note</Data></Comment></Cell><Cell ss:Index="3">'
        "<Data>1899-12-31T09:37:00</Data></Cell></Row></Table></Worksheet></Workbook>"
    )
    assert read_sheets(text.encode(), "t")[0].name == "Maio"
    assert rows(text) == [(3, "a", "", "09:37:00")]


def zipped(content):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.txt", content)
    return data.getvalue()


def with_stray_cell(address):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "site")
        sheet.write(address, "stray")
    return data.getvalue()


REFUSED = {
    "nothing": (lambda: b" \n", "empty"),
    "no cells": (lambda: xlsx({"A": []}), "empty"),
    "pdf": (lambda: b"%PDF-1.7 a,b", "not a CSV"),
    "web page": (lambda: b"<html><p>Sign in</p></html>", "not a CSV"),
    "picture": (lambda: b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a CSV"),
    "other zip": (lambda: zipped("a"), "damaged"),
    "cut short": (lambda: xlsx({"A": [[1]]})[:900], "damaged"),
    "bytes": (lambda: bytes(limits.MAX_FILE_BYTES + 1), "larger than 50 MB"),
    "rows": (lambda: b"a\n" * (limits.MAX_ROWS + 1), "past the limit"),
    "columns": (lambda: b"a," * (limits.MAX_COLUMNS + 1), "past the limit"),
    "html columns": (lambda: b"<table><tr><td colspan=999999>a<td>b", "past the limit"),
    "far corner": (lambda: with_stray_cell("XFD1048576"), "past the limit"),
    "far row": (lambda: with_stray_cell("A600000"), "past the limit"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_that_cannot_be_read_says_why(kind):
    make, reason = REFUSED[kind]
    with pytest.raises(InputError, match=reason):
        read_sheets(make(), "t")


def test_a_workbook_too_large_when_unpacked_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="Unpacked"):
        read_sheets(zipped(bytes(2 * limits.MEGABYTE)), "t")


def test_a_missing_file_and_a_folder_say_so(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_bytes(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="not a folder"):
        read_bytes(tmp_path)
