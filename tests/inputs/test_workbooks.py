"""Workbooks, with what only a workbook can hold: formats, formulas, dates and merged cells."""

import datetime
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

import lrp2e
from lrp2e import Customer, InputError
from lrp2e._files.tables import xlsx_parts

pytestmark = pytest.mark.filterwarnings("error::lrp2e.InputWarning")
CUSTOMERS_XML = "xl/worksheets/sheet1.xml"


@pytest.fixture
def book():
    book = openpyxl.Workbook()
    book.remove(book.active)
    sheets = {
        "Customers": [["id", "x", "y", "demand"], [7, 1, 2.5, 3], ["B", 4, 5, 6]],
        "satellites ": [
            ["Our hubs"],
            [],
            [None, "Name", "x", "y", "capacity"],
            [None, "S", 0, 0, 9],
            [None, "T", 1, 1],
        ],
        "vehicles": [["level", "capacity"], [2, 10]],
        "platforms": [],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


@pytest.fixture
def read(tmp_path):
    def save_and_read(book, edit=lambda name, content: content):
        """The path has no extension, so the content must tell the format."""
        book.save(tmp_path / "saved.xlsx")
        with zipfile.ZipFile(tmp_path / "saved.xlsx") as old, zipfile.ZipFile(tmp_path / "book", "w") as new:
            for name in old.namelist():
                new.writestr(name, edit(name, old.read(name)))
        return lrp2e.read(tmp_path / "book")

    return save_and_read


def test_a_table_may_stand_anywhere_on_its_sheet(book, read):
    instance = read(book)
    assert instance.customers == (Customer("7", 3, 1, 2.5), Customer("B", 6, 4, 5))
    assert [(site.id, site.capacity) for site in instance.satellites] == [("S", 9), ("T", None)]


def test_cells_are_read_as_they_are_shown(book, read):
    sheet = book["Customers"]
    sheet["A2"].number_format = "000"
    sheet["A3"] = CellRichText("Big ", TextBlock(InlineFont(b=True), "shop"))
    sheet["D2"].number_format = '[Red]0.0 "days"'
    sheet["D3"] = " 6,5"
    assert [(customer.id, customer.demand) for customer in read(book).customers] == [
        ("007", 3),
        ("Big shop", 6.5),
    ]


def test_texts_may_be_shared_as_excel_stores_them(book, read, tmp_path):
    link = b'<Relationship Id="t" Type="http://x/sharedStrings" Target="texts.xml"/></Relationships>'

    def edit(name, content):
        if name == "xl/_rels/workbook.xml.rels":
            return content.replace(b"</Relationships>", link)
        return content.replace(b'<c r="A2" t="n"><v>7</v>', b'<c r="A2" t="s"><v>1</v>')

    with pytest.raises(InputError, match="damaged"):
        read(book, edit)
    with zipfile.ZipFile(tmp_path / "book", "a") as archive:
        texts = "<si><t>no</t></si><si><t>two_x000A_lines</t><rPh><t>guide</t></rPh></si>"
        archive.writestr("xl/texts.xml", f'<sst xmlns="urn:x">{texts}</sst>')
    assert lrp2e.read(tmp_path / "book").customers[0].id == "two\nlines"


def test_a_merged_cell_applies_to_all_its_rows(book, read):
    book["satellites "].merge_cells("E4:E5")
    assert [site.capacity for site in read(book).satellites] == [9, 9]


def test_a_formula_counts_by_its_stored_value(book, read):
    book["satellites "]["E5"] = "=E4*2"
    with pytest.raises(InputError, match=r"row 5 \(id 'T'\), capacity: the formula has no stored value"):
        read(book)
    instance = read(book, lambda _, xml: xml.replace(b"E4*2</f>", b"E4*2</f><v>18</v>"))
    assert instance.satellites[1].capacity == 18


def test_dates_and_errors_are_reported_together(book, read):
    book["Customers"]["D2"] = datetime.date(2025, 5, 1)  # what Excel makes of 1.5 in some languages
    book["Customers"]["B3"] = "#REF!"
    with pytest.raises(InputError, match=r"(?s)row 2 .* demand: .* a date .* row 3 .* x: .* '#REF!'"):
        read(book)


def test_wrongly_stated_dimensions_lose_no_rows(book, read):
    assert read(book, lambda _, xml: xml.replace(b'ref="A1:D3"', b'ref="A1:A1"')) == read(book)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'<row r="3"', b'<row r="999999999"', "more than 1,048,576 rows"),
        (b"</sheetData>", b'<row><c r="XFD1"><v>1</v></c></row>' * 200 + b"</sheetData>", "far outside"),
        (b"</sheetData>", b'</sheetData><mergeCell ref="A2:A9999999999"/>', "far outside"),
        (b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet', "document type"),
        (b"</sheetData>", b"", "damaged"),
    ],
    ids=["rows", "columns", "merge", "entities", "broken XML"],
)
def test_a_small_file_cannot_ask_for_much_work(book, read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(book, lambda name, xml: xml.replace(old, new) if name == CUSTOMERS_XML else xml)


def test_the_unpacked_size_is_limited(book, read, monkeypatch):
    monkeypatch.setattr(xlsx_parts, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MiB"):
        read(book, lambda _, xml: xml + b" " * 2**18)


def test_other_kinds_of_spreadsheet_get_advice(tmp_path):
    (tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    with zipfile.ZipFile(tmp_path / "open.ods", "w") as archive:
        archive.writestr("content.xml", "")
    for name in ("old.xls", "open.ods"):
        with pytest.raises(InputError, match=r"save it as .*\.xlsx"):
            lrp2e.read(tmp_path / name)
