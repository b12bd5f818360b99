"""The two outbreak tables agree with what is published about them."""

import numpy as np
import pytest

import sirkit as sk


def test_boarding_school():
    table = sk.data.boarding_school()
    assert (table.index.name, list(table)) == ("day", ["in_bed"])
    assert list(table.index) == list(range(1, 15))
    assert table["in_bed"].loc[[1, 6, 14]].tolist() == [3, 298, 4]
    assert table["in_bed"].sum() == 1559


def test_eyam_gives_the_threshold_through_the_final_size_equation():
    table = sk.data.eyam()
    assert (table.index.name, list(table)) == ("month", ["S", "I"])
    assert list(table.index) == [0, 0.5, 1, 1.5, 2, 2.5, 3, 4]
    (S0, I0), (S, I) = table.loc[0], table.loc[4]
    assert (S0 + I0 - S - I) / np.log(S0 / S) == pytest.approx(159.14, abs=0.005)


@pytest.mark.parametrize(
    ("load", "author"), [(sk.data.boarding_school, "De Vries"), (sk.data.eyam, "Raggett")]
)
def test_tables_are_fresh_and_name_their_source(load, author):
    table = load()
    table.iloc[0, 0] = -1
    table.attrs.clear()
    assert load().iloc[0, 0] > 0
    assert author in load().attrs["source"] and author in load.__doc__
