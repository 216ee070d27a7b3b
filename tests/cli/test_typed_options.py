import json


def test_options_take_numbers_as_they_are_printed(command):
    def data(*arguments):
        return json.loads(command(*arguments, "--json").out)

    assert (
        data("estimate", "bridge", "--method", "crude", "--samples", "20,000", "--seed", "1")["samples"]
        == 20_000
    )
    offers = "--candidate", "Chicago, Denver, 1,475 km", "--candidate", "Seattle, Atlanta, 3,500"
    (link,) = data("improve", "abilene", "--budget", "2,000 km", *offers)["links"]
    assert link["cost"] == 1475
    assert "takes none" in command("improve", "bridge", "--budget", "400 km", status=2).err
