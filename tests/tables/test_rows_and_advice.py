"""Lists of cases, comments, spaces, and advice that is safe to follow."""

from datetime import date

import numpy as np
import openpyxl
import pytest

import sirkit as sk

CASES = "Case no.,Onset,Age,Town\n1,2019-05-13,34,Bern\n2,2019-05-16,8,Chur\n"
CASES += "3,2019-05-13,61,Bern\n4,2019-05-14,27,Bern\n"
BY_DAY = {0: 2, 1: 1, 2: 0, 3: 1}


def error_of(read, *args, **options):
    with pytest.raises(sk.SirkitError) as caught:
        read(*args, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        CASES,
        "Onset\n2019-05-13\n2019-05-16\n2019-05-13\n2019-05-14",
        "Onset date\n13 May 2019\n16 May 2019\n13 May 2019\n14 May 2019",
        "Name;Onset\nA;13 May 2019\nB;16 May 2019\nC;13 May 2019\nD;14 May 2019",
        "id,Onset\n#1,2019-05-13 23:00\n#2,2019-05-16 01:00\n#3,2019-05-13\n#4,2019-05-14",
        {"Cases": [["Onset"], *([date(2019, 5, day)] for day in (13, 16, 13, 14))]},
    ],
)
def test_rows_are_counted_and_a_day_with_none_is_zero(read, content):
    counts = read(content, count_rows=True)
    assert (counts.to_dict(), counts.attrs["first_date"]) == (BY_DAY, date(2019, 5, 13))


def test_rows_are_counted_by_week_by_month_and_by_place(read):
    weeks = "Year,Week,Sex\n2018,52,f\n2019,2,m\n2018,52,m"
    assert read(weeks, count_rows=True).to_dict() == {0: 2, 7: 0, 14: 1}
    months = "Month,Sex\n2019-01,f\n2019-03,m\n2019-01,m"
    assert read(months, count_rows=True).to_dict() == {0: 2, 31: 0, 59: 1}
    assert read(CASES, where={"Town": "Bern"}, count_rows=True).to_dict() == {0: 2, 1: 1}


def test_a_case_with_no_date_is_left_out_aloud(read, capsys):
    content = CASES.replace("3,2019", "9,NA,5,Bern\n3,2019") + "5,,40,Bern"
    assert "count_rows=True" in error_of(read, content)
    assert read(content, count_rows=True).to_dict() == BY_DAY
    assert "no date: 2, the first in row 4" in capsys.readouterr().out
    assert "Row 3 has 'May'" in error_of(read, CASES.replace("2019-05-16", "May"), count_rows=True)


def test_counting_the_rows_of_a_table_of_counts_is_questioned(read, capsys):
    read("Date,Cases\n2019-05-13,5\n2019-05-14,9", count_rows=True)
    assert "If 'Cases' has counts" in capsys.readouterr().out
    assert "Leave out column" in error_of(read, CASES, "Age", count_rows=True)


@pytest.mark.parametrize("heading", ["Age", "PatientID", "zip_code", "Year", "Weight"])
def test_a_list_of_cases_is_pointed_to_count_rows(read, heading):
    message = error_of(read, CASES.replace("Age", heading))
    assert "count_rows=True" in message
    assert "column='" not in message and "add=True" not in message


def test_counts_that_happen_to_rise_by_one_are_no_id(read):
    assert read("Day,Number\n1,5\n2,6\n3,7").tolist() == [5, 6, 7]


def test_adding_up_ids_is_questioned(read, capsys):
    read(CASES, "Case no.", add=True)
    assert "count_rows=True" in capsys.readouterr().out


def test_years_ids_and_places_are_never_offered(read):
    content = "Year,Region_Id,Lat,Date,Rate,Ill\n2019,4,46.9,2019-05-13,0.5,6"
    assert error_of(read, content) == "Which of 'Rate', 'Ill' do you want? Add, say, column='Ill'."
    assert read("Year,Date,Ill\n2019,2019-05-13,6").tolist() == [6]
    assert "dates='t'" in error_of(read, "id,Year,Town,t,Ill\n1,2019,Bern,0,6\n2,2019,Bern,1,9")
    assert "dates=" not in error_of(read, "id,Year,Town,Ill\n1,2019,Bern,6\n2,2019,Bern,9")
    assert "dates='Onset'" in error_of(read, "id,Onset\n1,43598\n2,43601\n3,43598", count_rows=True)
    born = "Birth,Report,Onset\n1980-01-01,2019-05-15,2019-05-13"
    assert "dates='Onset'" in error_of(read, born, count_rows=True)


@pytest.mark.parametrize(
    "rows",
    [
        "1,Lab,4\n2,Lab,9\n2,Clinic,9",
        "1,All,5\n1,Young,2\n1,Old,3",
        "1,Austria,50\n1,Vienna,7",
    ],
)
def test_adding_up_warns_of_counting_twice(read, capsys, rows):
    read(f"Day,Source,Ill\n{rows}", add=True)
    assert "counted twice" in capsys.readouterr().out


@pytest.mark.parametrize(
    "content",
    [
        "Day Ill\n1 6\n2\n3 31",
        "  Day   Ill\n    1     6\n    2    NA\n    3    31  \n",
        'Town Date "Ill"\n"Le Locle" 2019-05-13 6\n"Le Locle" 2019-05-14 NA\nBern 2019-05-15 31',
        "Flu, by day\nDay Ill\n1 6\n2 NA\n3 31",
        "# Day Ill\n1 6\n2 nan\n3 31",
        "# from a clinic\n# Day,Ill\n1,6\n2,\n3,31",
        '# a, b, c, 4, 5\n// a 6" rule\nDay,Ill\n1,6\n# day 2, 9 ill, unchecked\n2,\n3,31\n# 7, 8',
        "#,Day,Ill\n1,1,6\n2,2,\n3,3,31",
        "Day,Ill\n#date,#affected\n1,6\n2,\n3,31",
        'Day,Ill,Note\n1,6,"see\n#a"\n2,,\n3,31,',
    ],
)
def test_spaces_and_comments(read, content):
    np.testing.assert_array_equal(read(content), [6, np.nan, 31])


def test_a_comment_is_skipped_aloud_and_rows_keep_their_numbers(read, capsys):
    assert "Row 4 has 'x'" in error_of(read, "# from, a, clinic\nDay,Ill\n1,6\n2,x")
    assert "from, a, clinic" in capsys.readouterr().out


def test_an_empty_cell_between_spaces_is_refused(read):
    assert "Row 3 has fewer cells" in error_of(read, "Day Ill Dead\n1 6 0\n2   1\n3 31 2", "Ill")


def test_a_stray_cell_far_away_takes_no_room(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Day", "Ill"], [1, 6], [2, 15]):
        book.active.append(row)
    book.active["XFD50000"].number_format = "0.00"
    book.active["XFC40000"] = " "
    book.save(tmp_path / "stray.xlsx")
    assert sk.read_counts(tmp_path / "stray.xlsx").tolist() == [6, 15]
