"""Time read_counts on files shaped like the WHO's daily table, against plain pandas.read_csv."""

import tempfile
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import sirkit as sk

COUNTRIES = 250


def write_file(path: Path, rows: int) -> np.ndarray:
    """Write the file, and return the new cases of its last country."""
    days = rows // COUNTRIES
    cases = np.random.default_rng(1).integers(0, 20_000, (COUNTRIES, days))
    deaths = cases // 100
    table = {
        "Date_reported": np.tile(pd.date_range("2020-01-04", periods=days), COUNTRIES),
        "Country_code": np.repeat([f"C{i}" for i in range(COUNTRIES)], days),
        "Country": np.repeat([f"Country {i}" for i in range(COUNTRIES)], days),
        "WHO_region": "EURO",
        "New_cases": cases.ravel(),
        "Cumulative_cases": cases.cumsum(axis=1).ravel(),
        "New_deaths": deaths.ravel(),
        "Cumulative_deaths": deaths.cumsum(axis=1).ravel(),
    }
    pd.DataFrame(table).to_csv(path, index=False, encoding="utf-8-sig")
    return cases[-1]


def main() -> None:
    print("   rows     MB  read_counts  read_csv  ratio  per row   (best of 3)")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cases.csv")
        for rows in (50_000, 500_000):
            expected = write_file(path, rows)
            read = partial(sk.read_counts, path, "New_cases", {"Country_code": f"C{COUNTRIES - 1}"})
            np.testing.assert_array_equal(read(), expected)
            ours, plain = (
                min(timeit.repeat(call, number=1, repeat=3))
                for call in (read, partial(pd.read_csv, path, encoding="utf-8-sig"))
            )
            print(
                f"{rows:7,} {path.stat().st_size / 1e6:6.1f} {ours:10.2f} s {plain:7.2f} s"
                f" {ours / plain:6.1f} {ours / rows * 1e6:5.1f} us"
            )


if __name__ == "__main__":
    main()
