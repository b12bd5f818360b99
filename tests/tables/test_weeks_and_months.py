"""Weeks, months and years become days, in order, or the reader asks."""

from datetime import date, timedelta

import pytest

import sirkit as sk

WEEKLY = {0: 6, 7: 15, 14: 31}


def table(heading, *times):
    rows = [f"{time},{count}" for time, count in zip(times, (6, 15, 31), strict=True)]
    return "\n".join([f"{heading},Ill", *rows])


@pytest.mark.parametrize(
    "content",
    [
        table("Year,Week", "2018,51", "2018,52", "2019,1"),
        table("Meldewoche,Meldejahr", "51,2018", "52,2018", "01,2019"),
        table("Current year,Surveillance week", "2018,51", "2018,52", "2019,1"),
        table("ANO,SEM_NOT", "2018,51", "2018,52", "2019,1"),
        "Updated,March 2020,12\n" + table("Year,Week", "2018,51", "2018,52", "2019,1"),
        table("yr,epi_week", "18,51", "18,52", "19,1"),
        table("Year,Month,Week", "2018,12,51", "2018,12,52", "2019,1,1"),
        table("Year,Week", "2018,W51", "2018,W52", "2019,W01"),
        table("When", "2018-W51", "2018-W52", "2019-W01"),
        table("Date", "2018w51", "2018w52", "2019w1"),
        table("When", "Week 51 2018", "Week 52 2018", "Week 1 2019"),
        table("When", "2018-51", "2018-52", "2019-01"),
        table("Week", "51/2018", "52/2018", "1/2019"),
        table("YearWeek", "201851", "201852", "201901"),
        table("Period", "201851", "201852", "201901"),
        table("Week", "2018.51", "2018.52", "2019.01"),
        "Town,2018-W51,2018-W52,2019-W01\nBern,6,15,31",
        "Year,Week,Town,Ill\n2018,51,A,6\n2018,52,A,15\n2019,1,A,31\n6055,104,Total,52",
        "Year,Week,Ill\n2019,1,31\n2018,52,15\n2018,51,6",
        {"Flu": [["Year", "Week", "Ill"], [2018, 51, 6], [2018, 52, 15], [2019, 1, 31]]},
    ],
)
def test_weeks_across_new_year(read, content):
    counts = read(content)
    assert counts.to_dict() == WEEKLY
    assert counts.attrs["first_date"] == date.fromisocalendar(2018, 51, 1)


@pytest.mark.parametrize(
    "content",
    [
        table("Week", 3, 4, 5),
        table("Week", 52, 1, 2),
        table("Time (weeks)", 3, 4, 5),
        table("Week no.", 52, 53, 1),
        table("Year,Week", "2018,52", "2018,1", "2018,2"),  # the year in which the season began
        table("Year,Week", "2018,7", "2018,8", "2019,9"),  # weeks since the outbreak began
        table("Season,Week", "2018-19,52", "2018-19,1", "2018-19,2"),
        table("Week", "Week 1", "Week 2", "Week 3"),
        "Week,Ill\n2,31\n1,15\n52,6",
        "Week,1,2,3\nIll,6,15,31",
        "Town,Week 1,Week 2,Week 3\nBern,6,15,31",
    ],
)
def test_weeks_with_no_calendar(read, content):
    counts = read(content)
    assert counts.to_dict() == WEEKLY
    assert counts.attrs["first_date"].startswith("week ")


def test_seasons_side_by_side_are_columns_of_counts(read):
    assert read("Week,2018-19,2019-20\n1,6,0\n2,15,0\n3,31,0", "2018-19").to_dict() == WEEKLY


@pytest.mark.parametrize(
    ("content", "first"),
    [
        (table("Year,Week", "2014,52", "2014,53", "2015,1"), date(2014, 12, 21)),
        (table("Year,Week", "2015,51", "2015,52", "2016,1"), date(2015, 12, 20)),
        (table("MMWR Year,MMWR Week", "2019,1", "2019,2", "2019,3"), date(2018, 12, 30)),
        (table("Year,Week", "2015,52", "2015,53", "2016,1"), date(2015, 12, 21)),
        (table("Year,Week", "2014,51", "2014,52", "2015,1"), date(2014, 12, 15)),
    ],
)
def test_iso_and_us_numbering_differ_in_which_years_have_53_weeks(read, content, first):
    counts = read(content)
    assert (counts.to_dict(), counts.attrs["first_date"]) == (WEEKLY, first)


def test_every_iso_week_of_thirty_years(read):
    weeks = [(date(2000, 1, 3) + timedelta(weeks=n)).isocalendar() for n in range(1566)]
    rows = [f"{year},{week},{n}" for n, (year, week, _) in enumerate(weeks)]
    counts = read("\n".join(["Year,Week,Ill", *rows]))
    assert counts.to_dict() == {7 * n: n for n in range(1566)}


def test_a_week_takes_the_year_of_its_own_numbering(read):
    heading = "ISO_YEAR,ISO_WEEK,MMWR_YEAR,MMWR_WEEK"
    content = table(heading, "2014,52,2014,52", "2015,1,2014,53", "2015,2,2015,1")
    assert read(content, dates="MMWR_WEEK").to_dict() == WEEKLY
    assert read(content, dates="ISO_WEEK").to_dict() == WEEKLY


def test_weeks_out_of_order_are_not_a_new_year(read):
    assert read(table("Week", 1, 30, 2)).to_dict() == {0: 6, 7: 31, 203: 15}


def test_a_missing_week_53_is_a_gap(read):
    assert list(read(table("Week", "2015-W51", "2015-W52", "2016-W01")).index) == [0, 7, 21]


@pytest.mark.parametrize(
    "content",
    [
        table("Year,Month", "2019,12", "2020,1", "2020,3"),
        table("Year,Month", "2019,December", "2020,January", "2020,March"),
        table("When", "2019-12", "2020-01", "2020-03"),
        table("When", "Dec 2019", "Jan 2020", "Mar 2020"),
        table("When", "2019M12", "2020M01", "2020M03"),
        table("Month", "201912", "202001", "202003"),
        table("Monat", "12.2019", "01.2020", "03.2020"),
        table("Year,Month,Day", "2019,12,1", "2020,1,1", "2020,3,1"),
        table("Year,Day", "2019,335", "2020,1", "2020,61"),
    ],
)
def test_months(read, content):
    counts = read(content)
    assert counts.to_dict() == {0: 6, 31: 15, 91: 31}
    assert counts.attrs["first_date"] == date(2019, 12, 1)


def test_days_since_the_start_ignore_a_column_of_years(read):
    assert read(table("Year,Day", "2019,1", "2019,8", "2020,15")).to_dict() == WEEKLY


def test_week_or_month_is_never_guessed(read):
    content = table("When", "2020-09", "2020-10", "2020-11")
    with pytest.raises(sk.SirkitError, match='week or a month.*order="yw".*order="ym"'):
        read(content)
    assert list(read(content, order="yw").index) == [0, 7, 14]
    assert list(read(content, order="ym").index) == [0, 30, 61]


@pytest.mark.parametrize(
    ("content", "days"),
    [
        (table("time", 1961, 1961.2, 1962), [0, 73, 365]),
        (table("Date", 1961, 1961.2, 1962), [0, 73, 365]),
        (table("year,week,time", "61,1,61", "61,11,61.2", "62,1,62"), [0, 73, 365]),
        (table("Year", 1963, 1964, 1965), [0, 365, 731]),
        ("Country,1963,1964,1965\nPeru,6,15,31", [0, 365, 731]),
        (table("Month", "Nov", "Dec", "Jan"), [0, 30, 61]),
    ],
)
def test_years_and_bare_months(read, content, days):
    assert read(content).to_dict() == dict(zip(days, (6, 15, 31), strict=True))


@pytest.mark.parametrize(
    ("content", "name", "times", "unit"),
    [
        (table("Week", 3, 4, 5), "week", [0, 1, 2], "weeks"),
        (table("Year,Week", "2019,3", "2019,4", "2019,5"), "week", [0, 1, 2], "weeks"),
        (table("time", 1961, 1961.5, 1962), "time", [0, 0.5, 1], "years"),
    ],
)
def test_numbers_that_are_named_keep_their_unit_aloud(read, capsys, content, name, times, unit):
    assert list(read(content, "Ill", dates=name).index) == times
    assert f"The times are {unit}" in capsys.readouterr().out


@pytest.mark.parametrize("heading", ["Year,Week", "Note,Week"])
def test_naming_the_weeks_does_not_put_january_first(read, heading):
    content = table(heading, "2018,51", "2018,52", "2019,1")
    assert read(content, "Ill", dates="Week").to_dict() == WEEKLY


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("Year,Week", "2018,52", "2018,53", "2019,1"), "Row 3 has week 53 of 2018"),
        (table("Year,Week", "2018,51", "2018,520", "2019,1"), "Row 3 has week 520"),
        (table("Year,Week", "2018,51", ",52", "2019,1"), "Row 3 has no year"),
        (table("Month", "2019-11", "2019-12", "2019-13"), "Row 4 has month 13"),
        (table("When", "2019-W11", "2019-W12", "Dec 2019"), "mix weeks and months"),
        (table("Year,Quarter", "2018,4", "2019,1", "2020,1"), "has dates that I can read"),
        (table("Week,Day", "1,1", "1,2", "2,1"), r"where=\{'Week': '1'\}\.$"),
        (table("Month,Day", "1,30", "1,31", "2,1"), "no year"),
        (table("Year,Week", "2018,52", "2018,1", "2018,2") + "\n2019,40,1", "rows of 2018"),
    ],
)
def test_errors(read, content, message):
    with pytest.raises(sk.SirkitError, match=message):
        read(content)
