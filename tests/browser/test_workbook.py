import relcore
from tests.formats.test_scenario_book import CARRIER


def test_a_workbook_is_opened_edited_and_saved(tab, tmp_path):
    relcore.save(CARRIER, path := tmp_path / "north.xlsx")
    tab.upload(path)
    tab.until(lambda: tab.links.count() == 6)
    tab.click("link:L1")
    tab.keys("Delete")
    tab.says("The circuit 'c1' lost a path. The window 'W1' went altogether.")
    path.write_bytes(tab.save("Workbook (Excel)"))
    saved = relcore.load(path)
    assert [one.paths for one in saved.circuits] == [(("L3", "L5", "L6"),), (("L3",),)]
