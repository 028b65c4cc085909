"""The file's own sums of distance and fuel, and the parts of them that are not in the records."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from shipmon.ingest.sheet import SheetRead
from shipmon.ingest.values.columns import SetAside

_IN_TWO_SHEETS = "also in a later sheet or file"


def file_sums(
    reads: Sequence[SheetRead], records: pd.DataFrame
) -> tuple[dict[str, float], dict[str, dict[str, float]]]:
    """The sums, and by reason what was set aside of them. A sheet with rates in place of amounts leaves no sum."""
    in_file: dict[str, float] = defaultdict(float)
    set_aside: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for name, field in (("distance_nm", "sog_kn"), ("fuel_t", "fuel_t_per_day")):
        if any(name not in read.in_file and field in read.records for read in reads):
            continue
        for amounts in (read.in_file[name] for read in reads if name in read.in_file):
            in_file[name] += float(np.nansum(amounts))
            for reason, amount in zip(SetAside, amounts[-len(SetAside) :], strict=True):
                if amount > 0:
                    set_aside[reason.value][name] += float(amount)
        if name in in_file and len(reads) > 1:
            twice = sum(_recorded(read.records)[name] for read in reads) - _recorded(records)[name]
            if twice > 1e-6:
                set_aside[_IN_TWO_SHEETS][name] = twice
    return _rounded(in_file), {reason: _rounded(sums) for reason, sums in set_aside.items()}


def _recorded(records: pd.DataFrame) -> dict[str, float]:
    rows = records.reindex(columns=["duration_h", "elapsed_h", "distance_nm", "fuel_t_per_day", "aux_fuel_t_per_day"])
    main = rows["fuel_t_per_day"] * rows["duration_h"]
    auxiliary = rows["aux_fuel_t_per_day"] * rows["elapsed_h"].fillna(rows["duration_h"])
    return {"distance_nm": float(rows["distance_nm"].sum()), "fuel_t": float(main.sum() + auxiliary.sum()) / 24}


def _rounded(sums: Mapping[str, float]) -> dict[str, float]:
    return {name: round(amount, 6) for name, amount in sums.items()}
