"""read_counts gives the right values for files as people save them, or says what to change."""

import re
import zipfile
from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest

import sirkit as sk
from lessonkit.tables import file_sizes

DAYS = [datetime(2020, 3, day) for day in (11, 12, 13, 15)]
CLEAN = "Date,Cases\n2020-03-11,1200\n2020-03-12,0\n2020-03-13,\n2020-03-15,7\n"
TOWNS = "Date,Town,Cases\n2020-03-11,Zürich,1\n2020-03-11,Bern,20\n"
TOWNS += "2020-03-12,Zürich,3\n2020-03-12,Bern,\n"
WIDE = "Town,Lat,3/11/20,3/12/20,3/13/20,3/15/20\nBern,46.9,1200,0,,7\nChur,46.8,1,2,3,4\n"
ROWS = [["Date", "Cases"], *zip(DAYS, [1200, 0, None, 7], strict=True)]


def assert_clean(counts, first=date(2020, 3, 11)):
    expected = pd.Series([1200, 0, np.nan, 7], index=pd.Index([0, 1, 2, 4], name="day"))
    pd.testing.assert_series_equal(counts, expected, check_names=False)
    assert counts.index.name == "day" and counts.attrs == {"first_date": first}


def refused(text):
    return pytest.raises(sk.SirkitError, match=".*".join(map(re.escape, text.split("..."))))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(CLEAN.replace("\n", end) for end in ("\r", "\r\n", "\n\n", ",\n", "\n \n,\n")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        *(CLEAN.replace("13,", f"13,{gap}") for gap in ("NA", "n/a", "-", "#N/A")),
        CLEAN.replace("Date,Cases", " DATE ,  cases"),
        "\n" + CLEAN.strip(),
        "Cases,Date\n7,2020-03-15\n,2020-03-13\n0,2020-03-12\n1200,2020-03-11",
        ",Date,Cases\n0,2020-03-11,1200\n1,2020-03-12,0\n2,2020-03-13\n3,2020-03-15,7",
    ],
)
def test_the_form_of_the_file_makes_no_difference(read, capsys, content):
    assert_clean(read(content, "Cases"))
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "form",
    [
        "%d/%m/%Y",
        "%m/%d/%y",
        "%d/%m/%y",
        "%d.%m.%Y 00:00:00",
        "%Y/%m/%d",
        "%Y%m%d",
        "%Y-%m-%dT18:00:00+01:00",
        "%d %b %Y",
        "%d-%b-%y",
        "%A, %B %dth, %Y",
        "%d. März %Y",
        "%d de marzo de %Y",
        "%Y年%m月%d日",
    ],
)
def test_date_spellings(read, form):
    def spelled(day):
        return re.sub("%.", lambda code: day.strftime(code[0]), form)

    rows = [f"{spelled(day)};{'' if n is None else n}" for day, n in ROWS[1:]]
    assert_clean(read("\n".join(["When;Cases", *rows])))


def test_day_numbers_and_spreadsheet_serials(read):
    assert_clean(read("Day,Ill\n1,1200\n2,0\n3,\n5,7"), first=1)
    assert_clean(read("Town,Day 1,Day 2,Day 3,Day 5\nBern,1200,0,,7"), first=1)
    assert_clean(read("Date,Ill\n43901,1200\n43902,0\n43903,\n43905,7"))
    assert_clean(read("Town,43901,43902,43903,43905\nBern,1200,0,,7"))
    assert read("Day,1,2,3\nIll,3,8,26").to_dict() == {0: 3, 1: 8, 2: 26}
    assert read("Month,S\n0,254\n0.5,235", dates="month").to_dict() == {0: 254, 0.5: 235}


def test_day_or_month_first_is_never_guessed(read):
    text = "Date,Cases\n01/02/2020,1\n01/03/2020,2"
    with refused('order="dmy" for 01 February 2020 or order="mdy" for 02 January 2020'):
        read(text)
    assert list(read(text, order="dmy").index) == [0, 29]
    assert list(read(text, order="mdy").index) == [0, 1]
    with refused('order="ymd" for 13 March 2020'):
        read("Date,Cases\n20-03-13,1\n20-03-14,2")


@pytest.mark.parametrize(
    ("written", "value"),
    [("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\u202f234", 1234), ("1'234", 1234), ("-3", -3)]
    + [("1.234.567", 1234567), ("1,23,456", 123456), (".81", 0.81), ("0,052", 0.052)]
    + [("1.2E+03", 1200), ("１２", 12)],
)
def test_number_spellings(read, written, value):
    assert read(f"Day;Cases\n1;{written}\n2;5").tolist() == [value, 5]


def test_an_unclear_mark_is_settled_by_the_file_or_the_user(read, capsys):
    text = "Day;Cases\n1;1.234\n2;5"
    with refused("'1.234'...decimal="):
        read(text)
    assert (read(text, decimal=".")[0], read(text, decimal=",")[0]) == (1.234, 1234)
    assert read("Day;Cases;Rate\n1;1.234;0,5", "Cases")[0] == 1234
    assert read('Day,Cases\n1,"1,234"')[0] == 1234
    assert "as thousands" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("above", "below", "said"),
    [
        ("Flu, by day\n\n", "", "Flu by day"),
        ("Source,Clinic\nExported,2020-04-01\nPupils,763\n", "", "Pupils 763"),
        ("sep=,\n", "Total,1207\n", "Total 1207"),
        ("", "\nSource: the clinic, the school, and others\n", "Source: the clinic"),
    ],
)
def test_titles_notes_and_totals_are_skipped_aloud(read, capsys, above, below, said):
    assert_clean(read(above + CLEAN + below))
    (line,) = capsys.readouterr().out.splitlines()
    assert line.startswith("Skipped") and said in line


def test_legacy_encodings(read, capsys):
    assert read(TOWNS.encode("cp1252"), where={"town": "ZÜRICH"}).tolist() == [1, 3]
    assert "encoding=" in capsys.readouterr().out
    text = TOWNS.replace("Zürich", "武汉").encode("gbk")
    assert read(text, where={"Town": "武汉"}, encoding="gbk").tolist() == [1, 3]
    damaged = TOWNS.encode("utf-8").replace(b"Bern", b"B\xe9rn", 1)
    assert read(damaged, where={"Town": "Zürich"}).tolist() == [1, 3]


def test_adding_up_keeps_gaps_and_leaves_out_totals(read, capsys):
    np.testing.assert_array_equal(read(TOWNS + "2020-03-11,Total,21", add=True), [21, np.nan])
    assert "Total 21" in capsys.readouterr().out
    assert read(TOWNS + "2020-03-13,Bern,5", add=True)[2] == 5
    assert "fewer rows" in capsys.readouterr().out


def test_rows_with_no_label_are_left_out_aloud(read, capsys):
    assert read("Town,Day,Ill\nBern,1,5\n,2,6", where={"Town": "Bern"}).tolist() == [5]
    assert "'Town' is empty" in capsys.readouterr().out


@pytest.mark.parametrize("day", [1, 2, 3])
def test_a_date_lost_to_a_misspelt_label_is_mentioned(read, capsys, day):
    text = "Town,Day,Ill\nBern,1,5\nBern,2,6\nBern,3,7".replace(f"Bern,{day}", f"Bren,{day}")
    assert read(text, where={"Town": "Bern"}).size == 2
    assert f"no row on some dates, such as that of row {day + 1}" in capsys.readouterr().out
    assert read(TOWNS, where={"Town": "Zürich"}).size == 2 and not capsys.readouterr().out


def test_one_column_a_day(read):
    assert_clean(read("A title\n" + WIDE + "Source: clinic", where={"Town": "Bern"}))
    summed = read(WIDE + "Total,,1201,2,3,11", add=True)
    np.testing.assert_array_equal(summed, [1201, 2, np.nan, 11])


def test_workbooks(read):
    assert_clean(read({"Notes": [["Read me"]], "Flu": [["A title"], [], *ROWS, ["Total", 1207]]}))
    assert_clean(read({"Flu": [["Town", *DAYS], ["Bern", 1200, 0, None, 7]]}))
    two = {"Flu": ROWS, "Rates": [["Day", "Rate"], [1, 1.234]]}
    assert read(two, sheet="rates").tolist() == [1.234]
    with refused("'Flu', 'Rates'...sheet='Flu'"):
        read(two)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (TOWNS, {}, "Rows 2 and 3...'Bern', 'Zürich'...where={'Town': 'Bern'}...add=True"),
        (WIDE, {}, "where={'Town': 'Bern'}"),
        (WIDE, {"column": "Cases"}, "its own column"),
        ("Kind,Day 1,Day 2\nNew cases,1,2\nTotal cases,1,3", {}, "'New cases', 'Total cases'"),
        (CLEAN + "2020-03-15,7", {}, "Rows 5 and 6...Remove one"),
        (TOWNS, {"column": "Case"}, "Did you mean 'Cases'?...'Town', 'Cases'"),
        (TOWNS, {"where": {"Town": "Berne"}}, "Did you mean 'Bern'?...'Bern', 'Zürich'"),
        (TOWNS, {"where": {"City": "Bern"}}, "'City' is not a column"),
        (TOWNS, {"where": "Bern"}, "where={"),
        ("Day,Ill,Dead\n1,2,0", {}, "'Ill', 'Dead'...column='Ill'"),
        ("Day,Ill,Ill\n1,2,0", {"column": "Ill"}, "'Ill #2', 'Ill #3'"),
        ("Onset,Report,Ill\n2020-03-11,2020-03-14,1", {}, "'Onset', 'Report'...dates='Onset'"),
        (CLEAN.replace("1200", "about 9"), {}, "Row 2 has 'about 9'"),
        (CLEAN.replace("1200", "12²"), {}, "Row 2 has '12²'"),
        (CLEAN.replace("1200", "1,200"), {}, "Row 2 has more cells"),
        (CLEAN.replace("1200", '"1200'), {}, "quotation mark"),
        (CLEAN.replace("03-12", "02-30"), {}, "Row 3 has '2020-02-30'"),
        (CLEAN.replace("2020-03-12", ""), {}, "Row 3 has ''"),
        (CLEAN.replace("03-15", "03-1x"), {}, "Row 5 has '2020-03-1x'"),
        ("Date;Ill\n22.01;3\n23.01;8", {}, "'22.01'...not a full date"),
        (CLEAN.removeprefix("Date,Cases\n"), {}, "no table"),
        ("Date,Cases\n", {}, "no table"),
        ("", {}, "empty"),
        (CLEAN, {"order": "day"}, "'dmy', 'mdy', 'ymd'"),
        (CLEAN, {"encoding": "klingon"}, "encoding='klingon'"),
        (b"PK\x03\x04 cut short", {}, "damaged"),
        (b"\xd0\xcf\x11\xe0 old Excel", {}, "save it as CSV or xlsx"),
    ],
)
def test_errors_name_the_cause_and_the_cure(read, content, options, message):
    with refused(message):
        read(content, **options)


def test_a_missing_file(tmp_path):
    with refused("Cannot open...nothing.csv"):
        sk.read_counts(tmp_path / "nothing.csv")


def test_size_limits(read, tmp_path, monkeypatch):
    monkeypatch.setattr(file_sizes, "MOST_BYTES", 50_000)
    monkeypatch.setattr(file_sizes, "MOST_CELLS", 8)
    with refused("over 50,000 bytes."):
        read(CLEAN * 1000)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 60_000)
    with refused("once unpacked"):
        sk.read_counts(tmp_path / "big.xlsx")
    for content in (CLEAN, {"Flu": ROWS}):
        with refused("over 8 cells"):
            read(content)
