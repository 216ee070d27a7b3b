from playwright.sync_api import expect

from tests.browser.driving import Server
from tests.methods.users.estimators import PLAIN_FILE


def test_a_students_file_is_raced_and_mended_without_a_restart(open_tab, tmp_path):
    file = tmp_path / "work.py"
    file.write_text(PLAIN_FILE.replace("network.apart", "network.parted"))
    with Server("bridge", "--method", f"{file}:mine") as server:
        tab = open_tab(server.url)
        tab.value()
        tab.choose_methods("mine")
        with tab.advanced():
            tab.type("Samples", "20000")
            tab.type("Values of ε", "0.2 0.1")
        tab.view("Error vs ε")
        tab.press("Run")
        tab.says("line 3 of work.py, `return network.parted(down)`. AttributeError")
        expect(tab.button("Run")).to_be_visible()
        file.write_text(PLAIN_FILE)
        tab.press("Run")
        tab.until(lambda: sorted(tab.plotted().get("x", ())) == [0.1, 0.2])
        expect(tab.page.get_by_text("AttributeError")).to_have_count(0)
        assert server.new_faults() == ""
