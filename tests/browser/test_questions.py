"""What is asked on the page is what a saved file asks."""

import json

from playwright.sync_api import expect

import relcore
from relcore.formats.scenario_file import from_document, to_document
from tests.questions.test_choosing import CHAIN, TRIANGLE
from tests.support import close


def as_file(name, scenario):
    return f"{name}.json", json.dumps(to_document(scenario) | {"name": name}).encode()


def test_the_question_the_target_and_the_contract_go_with_the_file(tab):
    tab.upload(as_file("chain", CHAIN))
    tab.says("customer-hours a year")
    tab.choose("Sites cut off", "Losing contact")
    tab.says("lose contact is")
    tab.view("Risks", "Outages")
    tab.type("Target", "99%")
    expect(tab.page.locator("[data-grade]")).to_have_text("pass")
    tab.type("Contract allows", "2 h")
    tab.says("over 2 h down in 30 days")
    tab.view("Network", "Rates", "Repair time")
    tab.click("link:2")
    tab.says("For the selection: 1 link.")
    tab.type("New time to repair", "12 h")
    tab.press("Apply")
    tab.says("Changed the repair time of 1 link.")
    saved = tab.saved_scenario()
    assert (saved["question"], saved["target"], saved["contract"]["allow_hours"]) == ("contact", 0.01, 2)
    assert saved["links"][1]["failure"]["mttr_hours"] == 12

    tab.upload(as_file("triangle", TRIANGLE))
    tab.says("With nothing failed, there is an overload")
    expect(tab.field("Target")).to_have_value("")
    assert not {"question", "target", "contract"} & tab.saved_scenario().keys()

    tab.upload(("again.json", json.dumps(saved).encode()))
    expect(tab.button("Losing contact")).to_be_visible()
    expect(tab.field("Target")).to_have_value("99%")
    tab.until(lambda: tab.value() == close(relcore.compare(from_document(saved))[2].estimate))
    tab.view("Risks", "Outages")
    expect(tab.field("Contract allows")).to_have_value("2 h")
