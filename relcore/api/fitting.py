"""The public function that fits rates to a log of outages."""

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, Literal

from relcore.files import read_file
from relcore.formats.tickets.options import LogOptions
from relcore.opening import ScenarioLike, as_scenario
from relcore.planning.fitting.fit import Fit, examine_log

if TYPE_CHECKING:
    import pandas as pd


def fit(
    scenario: ScenarioLike,
    tickets: "str | os.PathLike[str] | pd.DataFrame",
    start: str | date,
    end: str | date,
    *,
    accept: str | Iterable[str] = (),
    count: str | Sequence[str] = (),
    dates: Literal["day-first", "month-first", "year-first"] | None = None,
    zone: str | None = None,
    log_columns: Mapping[str, str] | None = None,
    log_sheets: str | Sequence[str] = (),
    log_encoding: str | None = None,
    epsilon: float | None = None,
    seed: int | None = None,
    seconds: float | None = None,
    precision: float | None = None,
) -> Fit:
    """Each class's rate, repair time and spread, from a log of outages.

    Parameters
    ----------
    scenario : Scenario, str, path or networkx.Graph
    tickets : str, path or pandas.DataFrame
        A CSV file or a workbook. Each row has an element, a start, and an end or a duration.
    start, end : str, date or datetime
        The period for which the log was kept, up to `end` and without it.
    accept : "all" or iterable of str
        The ids of the suggested shocks to add.
    count : str or list
        Tickets to count after all: "open", "planned" or "cancelled".
    dates : {"day-first", "month-first", "year-first"}, optional
        Needed only where the log leaves it unclear.
    zone : str, optional
        The time zone of the times that name none, such as "Europe/Oslo".
    log_columns, log_sheets, log_encoding : optional
        What columns hold, as in ``{"Down": "start", "TTR": "minutes"}``; which sheets to read; and the
        text's encoding.
    epsilon : float, optional
        In place of the scenario's own.
    seed, seconds, precision
        Taken as by every analysis. They change nothing, since a fit draws no samples.

    Returns
    -------
    Fit
        `scenario` has the fitted classes. `classes` has a row for each: `id`, `outages`, `failure`, `spread`,
        and whether it was `fitted` or keeps its law. `left_out` has the `row` and the `reason` of each ticket
        that was not counted. `outliers` fail far more than their class. `shocks` are links that go down
        together, and `accepting(ids)` returns the fit with those added. `notes` say what to know.

    Raises
    ------
    InputError
        If the log leaves something unclear. The message names the option that settles it.

    Examples
    --------
    >>> import pandas as pd
    >>> log = pd.DataFrame({"Link": [1, 3], "Down": ["3 Feb 2025", "9 Oct 2025"], "Hours": [2, 6]})
    >>> (row,) = fit("bridge", log, "2025-01-01", "2026-01-01").classes
    >>> row.id, row.outages, row.failure
    ('links', 2, Repairable(mttf_hours=21900.0, mttr_hours=4.0))
    """
    loose: Any = {"count": count, "log_sheets": log_sheets}  # which LogOptions brings into one form
    options = LogOptions(dates, zone, log_columns=log_columns or {}, log_encoding=log_encoding, **loose)
    opened = as_scenario(scenario, epsilon)
    if isinstance(tickets, str | os.PathLike) or not hasattr(tickets, "to_csv"):
        data, name = read_file(tickets)
    else:
        data, name = tickets.to_csv(index=any(tickets.index.names)).encode(), "The table"
    return examine_log(opened, data, name, start, end, options).settled().accepting(accept)
