"""The lesson on diversity, and its network."""

from relcore.front.scenarios import Circuit, FibreCuts, Link, Node, Scenario, Shock
from relgui.state.question import Lesson

_PLACES = {
    "Bank": (0, 0),
    "Mill": (2.4, 1.7),
    "Ford": (2.4, 0.2),
    "Quay": (1.6, -2),
    "Moor": (4.2, -2),
    "Vault": (6, 0),
}
_SPANS = {
    "Bank-Mill": 12,
    "Mill-Vault": 16,
    "Bank-Ford": 10,
    "Ford-Vault": 15,
    "Bank-Quay": 11,
    "Quay-Moor": 12,
    "Moor-Vault": 12,
}
_BURIED = FibreCuts(3, 12)


def _two_paths_in_one_duct() -> Scenario:
    links = tuple(
        Link(str(number), ends.partition("-")[0], ends.partition("-")[2], km, _BURIED)
        for number, (ends, km) in enumerate(_SPANS.items(), 1)
    )
    return Scenario(
        nodes=tuple(Node(name, x=x, y=y) for name, (x, y) in _PLACES.items()),
        links=links,
        terminals=("Bank", "Vault"),
        shocks=(Shock("duct under the river", _BURIED, ("1", "3"), length_km=4),),
        circuits=(Circuit("Payments", "Bank", "Vault", (("3", "4"), ("1", "2")), sla=0.99999),),
        name="Two paths in one duct",
    )


LESSON = Lesson(
    "shared-ground",
    "Diverse on the diagram, but not in the ground",
    "Two paths with no link in common can still be cut by one digger.",
    "Payments has two paths with no link or site in common. On paper they are both down 0.4 seconds a year. "
    "But both leave the Bank through 4 km of one duct, shown in red. That short stretch causes 99.9% of the "
    "downtime, which is 8.6 minutes a year, and the circuit misses its five nines.",
    "Press Protect. The best further path is the longest one, because it keeps out of the duct.",
    _two_paths_in_one_duct,
    "circuits",
)
