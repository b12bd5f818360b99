"""Files that look like one kind and are another: each is read rightly, or refused."""

import pytest

import sirkit as sk


def table(heading, times):
    rows = [f"{time},{count}" for time, count in zip(times.split(), [3, 8, 20, 11], strict=True)]
    return "\n".join([f"{heading},cases", *rows])


@pytest.mark.parametrize(
    ("heading", "times", "options", "days"),
    [
        ("Month", "Nov-19 Dec-19 Jan-20 Feb-20", {}, [0, 30, 61, 92]),
        ("Date", "Mar-10 Mar-11 Mar-12 Mar-13", {"order": "ym"}, [0, 365, 731, 1096]),
        ("semaine", "2020-S52 2020-S53 2021-S01 2021-S02", {}, [0, 7, 14, 21]),
        ("EW", "10 11 12 13", {}, [0, 7, 14, 21]),
        ("week", "200328 200329 200330 200331", {}, [0, 7, 14, 21]),
        ("date", "200328 200329 200330 200331", {"order": "yw"}, [0, 7, 14, 21]),
        ("week", "151 152 153 154", {}, [0, 7, 14, 21]),
        ("day", "1 2 30 31", {}, [0, 1, 29, 30]),
    ],
)
def test_what_is_plain_is_read(read, heading, times, options, days):
    counts = read(table(heading, times), **options)
    assert counts.to_dict() == dict(zip(days, [3, 8, 20, 11], strict=True))


@pytest.mark.parametrize(
    ("heading", "times", "message"),
    [
        ("Date", "Mar-10 Mar-11 Mar-12 Mar-13", "a day with no year, or a month"),
        ("Date", "Mar-30 Mar-31 Apr-01 Apr-02", "a day with no year, or a month"),
        ("date", "200330 200331 200401 200402", "a day or a week"),
        ("week", "2051 2052 2053 2101", "jump from 2053 to 2101"),
        ("month", "1911 1912 2001 2002", "jump from 1912 to 2001"),
        ("day", "30 31 1 2", "from 31 back to 1"),
        ("day", "2 1 365 364", "from 365 back to 1"),
        ("x", "10 11 12 13", "also add unit=.weeks"),
    ],
)
def test_what_is_not_is_refused(read, heading, times, message):
    with pytest.raises(sk.SirkitError, match=message):
        read(table(heading, times))


def test_naming_the_days_keeps_them_as_they_are(read):
    assert read(table("day", "30 31 1 2"), dates="day").to_dict() == {0: 20, 1: 11, 29: 3, 30: 8}


def test_a_column_for_each_year_is_an_outbreak_each(read):
    text = "Week,2018,2019,2020\n1,1,3,5\n2,2,8,5\n3,3,20,5"
    assert read(text, "2019").to_dict() == {0: 3, 7: 8, 14: 20}
    with pytest.raises(sk.SirkitError, match="Which of '2018', '2019', '2020'"):
        read(text)


def test_one_month_of_each_year_is_not_offered_as_the_series(read):
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    with pytest.raises(sk.SirkitError, match="Give each month a row"):
        read(f"Year,{months}\n2019{',5' * 12}\n2020{',7' * 12}")


def test_counting_rows_that_have_their_own_counts_is_warned_of(read, capsys):
    text = "date,sex,n\n2020-03-01,f,5\n2020-03-01,m,4\n2020-03-02,f,7\n2020-03-02,m,1"
    with pytest.raises(sk.SirkitError, match="add=True. Only if 'n' is not"):
        read(text)
    read(text, count_rows=True)
    assert "If 'n' has counts" in capsys.readouterr().out


def test_a_list_with_one_case_a_day_is_offered_count_rows(read):
    with pytest.raises(sk.SirkitError, match="count_rows=True"):
        read("case,onset,household\n1,2020-03-01,1\n2,2020-03-04,1\n3,2020-03-05,2")
