"""The lesson on uncertain rates."""

from relcore.front.scenarios import InClass, Link, Node, PlantClass, Repairable, Scenario
from relgui.state.question import Lesson


def _two_routes() -> Scenario:
    places = {"Exchange": (-120, 0), "North": (0, 70), "South": (0, -70), "Town": (120, 0)}
    ends = [(end, via) for via in ("North", "South") for end in ("Exchange", "Town")]
    return Scenario(
        nodes=tuple(
            Node(name, x=x, y=y, failure=InClass("power") if name == "Town" else None)
            for name, (x, y) in places.items()
        ),
        links=tuple(Link(str(number), *pair) for number, pair in enumerate(ends, 1)),
        terminals=("Exchange", "Town"),
        classes=(
            PlantClass("fibre", Repairable(12_000, 12), 3),
            PlantClass("power", Repairable(500_000, 1), 3),
        ),
        link_class="fibre",
        target=1e-5,
        name="Two routes, at uncertain rates",
    )


LESSON = Lesson(
    "uncertain-rates",
    "An exact answer from uncertain rates",
    "Exact to the last digit, and known to a factor of four.",
    "The computing is exact, and the target is passed. But both rates are known only to a factor of three, "
    "so the chance of really meeting it is about two in three. The fibre matters most: both routes must "
    "fail, so the doubt about its rate counts twice.",
    "Under Network, in Rates, set the fibre's spread to 1.3, as a hundred tickets would. Then undo that, and "
    "do it for power. Only one of the two is worth finding out.",
    _two_routes,
    "uncertainty",
)
