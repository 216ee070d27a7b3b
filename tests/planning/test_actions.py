"""The best actions, against every subset of them."""

from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest

import relcore
from relcore import InputError
from relcore.cli import run_command
from relcore.model.classing import with_actions
from relcore.planning.actions.search import Search
from relcore.questions.contact.question import ContactQuestion
from tests.planning.plant import small_plant, with_menu
from tests.support import bridge, close, reference_json, reference_scenario, report_html


@cache
def every_choice(seed, question):
    """Return the scenario, and for each subset that goes together its ids, cost, sum and worst row."""
    scenario, choices = with_menu(small_plant(seed), seed), []
    for size in range(len(scenario.actions) + 1):
        for bought in combinations(scenario.actions, size):
            named = [thing for action in bought for thing in action.named]
            if len(named) == len(set(named)):
                design = with_actions(scenario, bought)
                if question == "sites":
                    found = relcore.sites(design)
                    values = found.expected_cut_off, found.worst.estimate
                else:
                    values = (relcore.estimate(design).estimate,) * 2
                choices.append(({one.id for one in bought}, sum(one.cost for one in bought), *values))
    return scenario, choices


@pytest.mark.parametrize("question", ["sites", "contact"])
def test_the_reference_answers(question):
    scenario, truth = (
        reference_scenario("decisions/budget-1"),
        reference_json("decisions/answers")["budget-1"][question],
    )
    for money, best in truth["budgets"].items():
        found = relcore.improve(scenario, budget=float(money), question=question)
        assert (list(found.actions), found.cost, found.optimal) == (best["actions"], best["cost"], True)
        assert (found.before, found.after) == close((truth["before"], best["after"]))


@pytest.mark.parametrize("question", ["sites", "contact"])
@pytest.mark.parametrize("seed", range(3))
def test_a_budget_and_a_target_match_enumeration(seed, question):
    scenario, choices = every_choice(seed, question)
    for money in (4, 12, 25):
        found = relcore.improve(scenario, budget=money, question=question)
        assert found.after == close(min(value for _, cost, value, _ in choices if cost <= money), 1e-3)
        assert [value for ids, _, value, _ in choices if ids == set(found.actions)] == close([found.after])
        assert [one.cost for one in found.curve] == sorted(one.cost for one in found.curve)
    target = 1.5 * min(worst for *_, worst in choices)
    found = relcore.improve(scenario, target=target, question=question)
    assert (found.met, found.cost) == (True, min(cost for _, cost, _, worst in choices if worst <= target))
    short = relcore.improve(scenario, target=target / 2, question=question)
    assert (short.met, short.actions, short.closest.unreliability) == (False, (), close(target / 1.5, 1e-3))


@pytest.mark.parametrize("seed", range(3))
def test_the_search_beats_greed_and_its_bound_holds(seed, monkeypatch):
    monkeypatch.setattr(Search, "_try_all", lambda _self: False)
    scenario, choices = every_choice(seed, "sites")
    for money in (4, 12, 25):
        allowed = [one for one in choices if one[1] <= money]
        ids, cost, value, _ = allowed[0]
        while steps := [
            one for one in allowed if one[0] > ids and len(one[0]) == len(ids) + 1 and one[2] < value
        ]:
            ids, cost, value, _ = max(
                steps, key=lambda one, at=(cost, value): (at[1] - one[2]) / (one[1] - at[0])
            )
        found = relcore.improve(scenario, budget=money, sites=True)
        assert not found.optimal
        assert found.after <= value * (1 + 1e-3)
        assert 0 <= found.best_possible <= min(one[2] for one in allowed) * (1 + 1e-9)


def test_each_gain_is_what_leaving_that_action_out_would_lose():
    scenario, choices = every_choice(0, "sites")
    found = relcore.improve(scenario, budget=12, sites=True)
    assert len(found.contributions) == len(found.actions) > 1
    for one in found.contributions:
        (without,) = (value for ids, _, value, _ in choices if ids == set(found.actions) - {one.id})
        assert one.gain == close(without - found.after, 1e-6)


def test_a_network_with_no_replay_gets_the_same_choice(monkeypatch):
    scenario = with_menu(small_plant(1), 1)
    truth = relcore.improve(scenario, budget=6, question="contact")
    monkeypatch.setattr(ContactQuestion, "record", lambda *_: None)
    found = relcore.improve(scenario, budget=6, question="contact")
    assert (found.actions, found.after, found.trusted) == (truth.actions, close(truth.after), True)


def test_a_gain_too_small_to_matter_is_not_bought():
    polish = {"id": "polish", "cost": 1, "links": ["3"], "failure": 0}
    found = relcore.improve(bridge(epsilon=1e-4, actions=[polish]), budget=5)
    assert (found.actions, found.cost, "enough to matter" in found.notes[-1]) == ((), 0, True)


def test_a_law_that_some_member_cannot_take_is_refused_by_name():
    crew = {"id": "crew", "cost": 1, "classes": ["hut"], "failure": "1 cuts/1000 km/year, MTTR 4 h"}
    with pytest.raises(InputError, match=r"Action 'crew', for the node '1'"):
        relcore.improve(replace(small_plant(0), actions=[crew]), budget=5)


def test_what_is_bought_is_saved_and_priced_in_the_report(tmp_path, capsys):
    scenario = reference_scenario("decisions/budget-1")
    relcore.save(scenario, tmp_path / "plant.json")
    arguments = ["improve", str(tmp_path / "plant.json"), "--sites", "--budget", "350"]
    assert run_command([*arguments, "--out", str(tmp_path / "better.json")]) == 0
    assert "part the duct" in capsys.readouterr().out
    better = relcore.load(tmp_path / "better.json")
    assert relcore.sites(better).expected_cut_off == close(0.008917499025927084)
    html = report_html(better, baseline=scenario)
    assert "6 actions, 349 in all" in html
    assert "Also changed" not in html


def test_without_a_replay_importance_picks_the_actions_to_solve(monkeypatch):
    scenario, choices = every_choice(2, "contact")
    monkeypatch.setattr(ContactQuestion, "record", lambda *_: None)
    found = relcore.improve(scenario, budget=25, question="contact")
    assert not found.optimal
    assert found.after <= 1.5 * min(value for _, cost, value, _ in choices if cost <= 25)
