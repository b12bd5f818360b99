"""Times under a heading that the reader does not know, rows with no date, and other formats."""

from datetime import date

import pytest

import sirkit as sk

ILL = [3, 41, 170, 22]


def table(heading, times):
    rows = [f"{time},{count}" for time, count in zip(times.split(), ILL, strict=True)]
    return "\n".join([f"{heading},sjuka", *rows])


def by_day(*days):
    return dict(zip(days, ILL, strict=True))


@pytest.mark.parametrize("heading", ["year,vecka", "år,vecka", "rok,týden", "年,週"])
@pytest.mark.parametrize("named", [False, True])
@pytest.mark.parametrize("newest_first", [False, True])
def test_weeks_beside_years_in_any_language(read, capsys, heading, named, newest_first):
    first, *rows = table(heading, "2018,51 2018,52 2019,1 2019,2").splitlines()
    text = "\n".join([first, *(rows[::-1] if newest_first else rows)])
    counts = read(text, "sjuka", dates=heading.partition(",")[2] if named else None)
    assert counts.to_dict() == by_day(0, 7, 14, 21)
    assert counts.attrs["first_date"] == date(2018, 12, 17)
    assert "as weeks" in capsys.readouterr().out


@pytest.mark.parametrize("lost", ["", "NA", "#DIV/0!", "#REF!"])
def test_a_week_that_has_lost_its_year_is_named(read, lost):
    text = table("år,vecka", "2018,51 2018,52 2019,1 2019,2") + f"\n{lost},3,5"
    with pytest.raises(sk.SirkitError, match="Row 6 has no year under 'år'"):
        read(text, "sjuka")


def test_months_beside_years(read):
    text = table("vuosi,kuukausi", "2018,11 2018,12 2019,1 2019,2")
    assert read(text, "sjuka").to_dict() == by_day(0, 30, 61, 92)


@pytest.mark.parametrize(
    ("heading", "times", "unit", "days"),
    [
        ("x", "51 52 1 2", "weeks", (0, 7, 14, 21)),
        ("x", "11 12 1 2", "months", (0, 30, 61, 91)),
        ("year,x", "2018,48 2018,50 2019,2 2019,4", "weeks", (0, 14, 42, 56)),
        ("year,x", "2018,364 2018,365 2019,1 2019,2", "days", (0, 1, 2, 3)),
    ],
)
def test_numbers_that_fall_back_are_asked_about(read, heading, times, unit, days):
    with pytest.raises(sk.SirkitError, match="falls back.*unit="):
        read(table(heading, times), dates="x")
    assert read(table(heading, times), "sjuka", dates="x", unit=unit).to_dict() == by_day(*days)


def test_repeated_years_point_to_another_column(read):
    with pytest.raises(sk.SirkitError, match="name it with dates="):
        read(table("year,x", "2018,48 2018,50 2019,2 2019,4"), "sjuka")


def test_counts_beside_years_are_not_taken_for_months(read):
    assert read("year,n\n2018,12\n2019,1\n2020,5").to_dict() == {0: 12, 365: 1, 730: 5}


def test_plain_numbers_are_taken_as_days_aloud(read, capsys):
    assert read(table("vecka", "5 6 7 8"), dates="vecka").to_dict() == by_day(0, 1, 2, 3)
    assert 'as days. If not, add unit="weeks"' in capsys.readouterr().out
    assert read("Town,1,2,3\nBern,6,15,31").to_dict() == {0: 6, 1: 15, 2: 31}
    assert "as days" in capsys.readouterr().out
    read(table("vecka", "5 6 7 8"), dates="vecka", unit="days")
    read(table("Day", "5 6 7 8"))
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("heading", "times", "unit", "days"),
    [
        ("vecka", "5 6 7 8", "weeks", (0, 7, 14, 21)),
        ("Week", "5 6 7 8", "weeks", (0, 7, 14, 21)),
        ("Week", "5 6 7 8", "days", (0, 1, 2, 3)),
        ("x", "Jan Feb Mar Apr", "months", (0, 30, 61, 91)),
        ("x", "0 1 2 4", "years", (0, 365, 730, 1461)),
        ("x", "1600 1601 1602 1603", "days", (0, 1, 2, 3)),
        ("x", "2019-01 2019-02 2019-03 2019-04", "months", (0, 31, 59, 90)),
        ("x", "2019-01-07 2019-01-14 2019-01-21 2019-01-28", "weeks", (0, 7, 14, 21)),
    ],
)
def test_with_a_unit_the_index_is_in_days(read, heading, times, unit, days):
    assert read(table(heading, times), dates=heading, unit=unit).to_dict() == by_day(*days)


def test_a_unit_for_headings_and_one_that_is_unknown(read):
    assert read("Town,1,2,3\nBern,6,15,31", unit="weeks").to_dict() == {0: 6, 7: 15, 14: 31}
    with pytest.raises(sk.SirkitError, match="'days', 'weeks', 'months', 'years'"):
        read(table("Day", "1 2 3 4"), unit=7)


@pytest.mark.parametrize("heading", ["Day", "Week", "x"])
def test_plain_numbers_are_never_sorted_in_silence(read, capsys, heading):
    assert read(table(heading, "1 3 2 4"), dates=heading).tolist() == [3, 170, 41, 22]
    assert "sorted" in capsys.readouterr().out


@pytest.mark.parametrize("words", ["No symptoms", "okänt", "不明"])
def test_a_case_with_words_for_a_date_has_none(read, capsys, words):
    text = f"id,Onset\n1,2019-05-13\n2,{words}\n3,2019-05-15\n4,2019-05-15"
    assert read(text, count_rows=True).tolist() == [1, 0, 2]
    assert "no date: 1, the first in row 3" in capsys.readouterr().out


@pytest.mark.parametrize("cell", ["", "NA", "not known"])
def test_a_last_count_with_no_date_is_called_that(read, capsys, cell):
    assert read(f"Date,Ill\n2019-05-13,6\n2019-05-14,8\n{cell},5").tolist() == [6, 8]
    assert capsys.readouterr().out == "Counts left out for having no date: 1, the first in row 4.\n"


def test_a_column_that_never_changes_is_not_suggested(read):
    with pytest.raises(sk.SirkitError, match="column='antal'"):
        read("Day,typ,antal\n1,2,6\n2,2,15\n3,2,31")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('\ufeff{"rows": [["2019-05-13", 6]]}\n', "JSON"),
        ('{"day": 1, "ill": 6}\n{"day": 2, "ill": 8}', "JSON"),
        ("[[1, 6],\n[2, 8]]", "JSON"),
        ("\n<html><body><p>Day, Ill</p>\n<p>1, 6</p></body></html>", "HTML"),
        ('<?xml version="1.0"?>\n<rows><row day="1"/></rows>', "XML"),
    ],
)
def test_other_formats_are_named(read, text, name):
    with pytest.raises(sk.SirkitError, match=f"{name}.*download the data as CSV"):
        read(text)


@pytest.mark.parametrize("title", ["[Table 1]", "<5 is never shown"])
def test_a_title_in_brackets_is_no_other_format(read, title):
    assert read(f"{title}\nDay,Ill\n1,6\n2,8").tolist() == [6, 8]
