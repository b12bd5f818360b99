"""Two published outbreaks, small enough to write out. Each is a pandas table.

>>> list(eyam().columns)
['S', 'I']
"""

import pandas as pd


def boarding_school() -> pd.DataFrame:
    """Influenza among the 763 boys of an English boarding school, 1978. In all, 512 fell ill.

    `in_bed` counts the boys in bed on each day, not the new cases. Day 1 is 22 January.
    Source: British Medical Journal 1:587 (1978), read from its graph as in De Vries et al. (2006).

    >>> in_bed = boarding_school()["in_bed"]
    >>> print(in_bed.max(), "boys on day", in_bed.idxmax())
    298 boys on day 6
    """
    in_bed = [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]
    table = pd.DataFrame({"in_bed": in_bed}, index=pd.Index(range(1, 15), name="day"))
    table.attrs["source"] = (
        "British Medical Journal 1:587 (1978), read from its graph as in De Vries et al. (2006)"
    )
    return table


def eyam() -> pd.DataFrame:
    """Plague in the village of Eyam, 1666: the susceptible (S) and infectious (I), by month.

    Source: Raggett (1982), Journal of Applied Statistics 9:212, who reconstructed the numbers
    from the list of deaths.

    >>> S = eyam()["S"]
    >>> print(S.loc[0] - S.loc[4], "people were infected in four months")
    171 people were infected in four months
    """
    table = pd.DataFrame(
        {"S": [254, 235, 201, 153, 121, 110, 97, 83], "I": [7, 14, 22, 29, 20, 8, 8, 0]},
        index=pd.Index([0, 0.5, 1, 1.5, 2, 2.5, 3, 4], name="month"),
    )
    table.attrs["source"] = (
        "Raggett (1982), Journal of Applied Statistics 9:212, reconstructed from the list of deaths"
    )
    return table
