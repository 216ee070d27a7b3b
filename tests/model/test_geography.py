from relcore.model import Node
from relcore.model.geography import distance_km
from tests.support import close


def test_great_circles():
    assert distance_km(Node("London", lon=-0.128, lat=51.507), Node("Paris", lon=2.352, lat=48.857)) == close(
        344, 0.005
    )
    assert distance_km(Node("a", lon=179.5, lat=0), Node("b", lon=-179.5, lat=0)) == close(111.195, 1e-5)
    assert distance_km(Node("a", lon=0, lat=0), Node("b", x=1, y=1)) is None
