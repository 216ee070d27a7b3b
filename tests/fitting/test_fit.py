"""Rates, spreads, outliers and shocks from tickets, in Python and at the terminal."""

import csv
import json
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.stats import f

import relcore
from benchmarks.tickets import END, HOURS, REPAIRS, START, ring, simulated_log, trial
from relcore import InputError, Shock
from relcore.cli import run_command
from relcore.model import FibreCuts, Fixed, InClass, Repairable
from relcore.planning.fitting.rates import spread_of
from tests.formats.helpers import says
from tests.support import REFERENCE, close

NETWORK, TICKETS = (str(REFERENCE / f"decisions/tickets-1.{suffix}") for suffix in ("json", "csv"))
PERIOD = ["--from", "2023-01-01", "--to", "2026-01-01"]


def fit(scenario, *tickets, **options):
    """Each ticket is an element, the hours from `START` to its start, and the hours that it takes."""
    rows = [(name, START + timedelta(hours=start), hours) for name, start, hours in tickets]
    return relcore.fit(
        scenario, pd.DataFrame(rows, columns=["Element", "Start", "Hours"]), START, END, **options
    )


def test_the_reference_holds_and_is_saved(tmp_path, capsys):
    out, table = tmp_path / "fitted.json", tmp_path / "fitted.csv"
    assert (
        run_command(["fit", NETWORK, TICKETS, *PERIOD, "--json", "--out", str(out), "--csv", str(table)]) == 0
    )
    printed = json.loads(capsys.readouterr().out)
    buried, aerial, hut = printed["classes"]
    assert (buried["outages"], aerial["outages"], hut["outages"]) == (12, 58, 0)
    assert buried["failure"] == close(
        {"cuts_per_1000km_year": 6.430169533328244, "mttr_hours": 16.509722222222223}
    )
    assert aerial["failure"] == close(
        {"cuts_per_1000km_year": 48.048988633474956, "mttr_hours": 5.949425287356319}
    )
    assert 1 < aerial["spread"] < buried["spread"]
    saved = json.loads(out.read_text())["classes"]
    assert saved == [{key: row[key] for key in ("id", "failure", "spread")} for row in printed["classes"]]
    found = relcore.fit(NETWORK, TICKETS, date(2023, 1, 1), datetime(2026, 1, 1))
    assert all(hasattr(found, key) for key in printed)
    assert found.scenario == relcore.load(out)
    assert list(found.to_pandas()["outages"]) == [12, 58, 0]
    assert "16.5097" in found._repr_html_()
    assert [row["id"] for row in csv.DictReader(table.read_text("utf-8-sig").splitlines())] == [
        "buried",
        "aerial",
        "hut",
    ]


def test_the_command_offers_a_period_and_names_a_missing_file(capsys):
    assert run_command(["fit", NETWORK, TICKETS]) == 2
    assert "--from 2023-01-01 --to 2026-01-01" in capsys.readouterr().err
    assert run_command(["fit", NETWORK, "missing.csv", *PERIOD]) == 2
    assert "Cannot read 'missing.csv'" in capsys.readouterr().err


def test_the_flags_that_a_question_names_settle_it(tmp_path, capsys):
    log = tmp_path / "log.csv"
    log.write_text("Span,Down,Duration,Type\n2,03/04/2024,90,planned\n")
    arguments = ["fit", NETWORK, str(log), *PERIOD]
    for flags in (["--log-columns", "Duration=minutes"], ["--dates", "day-first"]):
        assert run_command(arguments) == 2
        assert " ".join(flags) in capsys.readouterr().err.replace("'", "")
        arguments += flags
    assert run_command([*arguments, "--count", "planned"]) == 0
    assert "1.5 h" in capsys.readouterr().out
    assert run_command([*arguments, "--count", "planned", "--csv", str(log)]) == 2
    assert log.read_text().startswith("Span")


def test_tickets_that_overlap_on_one_element_are_one_outage():
    (row,) = fit(ring(), ("L1", 0, 10), ("L1", 2, 1), ("L1", 9, 3), ("L2", 100, 4), ("L1", 100, 2)).classes
    assert (row.outages, row.failure.mttr_hours) == (3, 6)


def test_a_class_with_no_ticket_or_no_time_down_keeps_its_law():
    scenario = relcore.load(NETWORK)
    found = fit(scenario, ("link 2", 5, 0), ("node 5", 50, 6))
    assert found.scenario.classes[:2] == scenario.classes[:2]
    assert found.classes[2].failure == Repairable(2 * HOURS, 6)
    assert says(found.notes, "'buried' keeps its law, since its tickets take no time")
    assert says(found.notes, "'aerial' has no ticket, and keeps its law, which expects 29 outages")


def test_elements_in_no_class_are_pooled_unless_their_laws_differ():
    plain = replace(ring(), classes=(), link_class=None)
    found = fit(plain, ("L1", 0, 4), ("S3", 9, 2))
    assert [(row.id, row.members, row.failure) for row in found.classes] == [
        ("links", 12, Repairable(12 * HOURS, 4)),
        ("nodes", 12, Repairable(12 * HOURS, 2)),
    ]
    assert found.scenario.link_class == "links"
    by_length = plain.with_laws({("link", name): FibreCuts() for name in plain.link_index})
    assert fit(by_length, ("L1", 0, 4)).classes[0].failure == fit(ring(), ("L1", 0, 4)).classes[0].failure
    found = fit(plain.with_laws({("link", "L0"): Fixed(0.01)}), ("L0", 0, 4), ("L1", 50, 4))
    assert [(row.id, row.members, row.outages) for row in found.classes] == [("other links", 11, 1)]
    assert [(row.row, row.reason) for row in found.left_out] == [(2, "classless")]
    assert found.scenario.links[0].failure == Fixed(0.01)


def test_the_spread_of_exponential_repairs_is_near_that_of_a_ratio_of_gammas():
    repairs = -np.log((np.arange(4000) + 0.5) / 4000)
    assert 1 <= np.log(spread_of(repairs)) / np.log(f.ppf(0.95, 8000, 8000)) < 1.05
    assert spread_of([0.001, 0.001, 10] * 200) < 1.25
    assert spread_of([3.0]) == close(f.ppf(0.95, 2, 2), 0.05)


@pytest.mark.slow
@pytest.mark.parametrize("repairs", ["exponential", "lognormal, σ = 1"])
def test_the_range_covers_the_true_odds_nine_times_in_ten(repairs):
    covered, outliers, shocks = trial(1000, REPAIRS[repairs])
    assert 0.86 <= covered <= 0.94
    assert max(outliers, shocks) <= 0.02


def background(seed=1):
    log = simulated_log(ring(), FibreCuts(12, 8), REPAIRS["exponential"], np.random.default_rng(seed))
    rows = [line.split(",") for line in log.decode().splitlines()[1:]]
    hours = [
        [(datetime.fromisoformat(text) - START) / timedelta(hours=1) for text in row[1:]] for row in rows
    ]
    return [(row[0], start, end - start) for row, (start, end) in zip(rows, hours, strict=True)]


def test_an_element_is_an_outlier_by_its_length():
    often = [(1000 * week + 17, 3) for week in range(9)]
    (short,) = fit(ring(), *background(), *(("L0", *ticket) for ticket in often)).outliers
    assert (short.id, short.plant_class) == ("L0", "fibre")
    assert short.expected < 1 < 9 <= short.outages
    assert not fit(ring(), *background(), *(("L11", *ticket) for ticket in often[:4])).outliers


def shared_cuts(*links):
    return [
        (link, 5000 * cut + 40 + 0.1 * at, 6 + 2 * at) for cut in range(4) for at, link in enumerate(links)
    ]


def test_links_that_go_down_together_become_a_shock_and_are_counted_once():
    alone = fit(ring(), *background())
    tickets = [*background(), *shared_cuts("L2", "L7", "L8")]
    found = fit(ring(), *tickets)
    (shock,) = found.shocks
    assert (shock.links, shock.outages, shock.accepted) == (("L2", "L7", "L8"), 4, False)
    assert (shock.failure.mttf_hours, shock.failure.mttr_hours) == close((HOURS / 4, 8))
    assert (found.outages, alone.shocks, found.scenario.shocks) == (alone.outages + 12, (), ())
    accepted = found.accepting("all")
    assert accepted.scenario.shocks == (Shock(shock.id, InClass(shock.id), shock.links),)
    assert accepted.classes[0] == alone.classes[0]
    assert accepted.scenario.classes[1].spread == shock.spread > 2
    assert accepted.scenario == fit(ring(), *tickets, accept=[shock.id]).scenario
    assert accepted.accepting([]).scenario == found.scenario
    again = fit(accepted.scenario, *tickets)
    assert (again.scenario, again.shocks) == (accepted.scenario, ())
    with pytest.raises(InputError, match="No shock 'duct' is suggested"):
        found.accepting("duct")


def test_the_command_accepts_shocks(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    relcore.save(ring(), "ring.json")
    days = ("2023-03-01", "2024-07-19", "2025-02-02")
    (tmp_path / "log.csv").write_text(
        "Span,Down,Hours\n" + "".join(f"L1 + L2,{day} 09:00,5\n" for day in days)
    )
    assert run_command(["fit", "ring.json", "log.csv", *PERIOD, "--accept", "all", "--out", "out.json"]) == 0
    assert "accepted" in capsys.readouterr().out
    saved = relcore.load("out.json")
    assert saved.shocks[0].links == ("L1", "L2")
    assert saved.classes[0] == ring().classes[0]


def test_a_log_without_clocks_does_not_make_shocks_of_busy_links():
    rng = np.random.default_rng(0)
    tickets = [
        (link, 24 * int(day), 3) for link in ("L10", "L11") for day in rng.choice(1096, 80, replace=False)
    ]
    assert len(tickets) - len({start for _, start, _ in tickets}) > 2
    assert not fit(ring(), *tickets).shocks


def test_an_action_that_repeats_the_old_rate_is_pointed_out():
    crew = {"id": "crew", "cost": 1, "failure": FibreCuts(2.7, 4), "classes": ["fibre"]}
    assert says(fit(replace(ring(), actions=[crew]), ("L1", 0, 4)).notes, "did not follow the fit: 'crew'")
