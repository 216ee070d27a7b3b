"""The routes of Net2Plan's lowest layer as circuits, with what the layer above says of them."""

from collections import Counter
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from relcore.errors import InputError
from relcore.formats.notes import Notes, counted
from relcore.formats.tools.net2plan_demands import largest
from relcore.model import Circuit
from relcore.model.circuits import Path
from relcore.model.limits import MAX_COUNTS, MAX_PATHS

_PATH_NAMES = ("currentPath", "seqLinks")  # each version has its own


def layers_above(root: Element, layer: Element) -> list[Element]:
    """Return those with a link that a demand of this layer carries."""
    carried = set(_carried_links(root, layer).values())
    return [other for other in root.findall("layer") if carried.intersection(other.findall("link"))]


def read_routes(root: Element, layer: Element, notes: Notes) -> list[Circuit]:
    """Return a circuit for each route that is no other's backup. Its paths are the file's one-way links."""
    routes = {route.get("id", str(number)): route for number, route in enumerate(layer.iter("route"))}
    backups = {name for route in routes.values() for name in route.get("backupRoutes", "").split()}
    working = {name: route for name, route in routes.items() if name not in backups}
    if len(working) > MAX_COUNTS["circuits"]:
        notes.caution(f"The routes were left out: the limit is {MAX_COUNTS['circuits']:,} circuits.")
        return []
    paths, upper = _Paths(root, layer, routes), _carried_links(root, layer)
    shares = Counter(route.get("demandId") for route in working.values())
    circuits = []
    for name, route in working.items():
        link = upper.get(route.get("demandId"))
        is_whole_link = link is not None and shares[route.get("demandId")] == 1
        capacity = largest(link, "capacity") if link is not None and is_whole_link else 0
        try:
            found = paths.of(route)
            circuits.append(
                Circuit(
                    name,
                    *paths.ends(found[0]),
                    found[:MAX_PATHS],
                    capacity=capacity or largest(route, "carriedtraffic") or None,
                    metric=None if link is None else _metric(link),
                )
            )
        except InputError:
            continue
        if len(found) > MAX_PATHS:
            notes.caution(f"Some routes have more backups than fit: a circuit keeps {MAX_PATHS} paths.")
    if len(circuits) < len(working):
        notes.add(
            f"Left out {counted(len(working) - len(circuits), 'route')} with no path between two nodes."
        )
    routed = {upper.get(demand) for demand in shares}
    if bare := sum(
        link not in routed for other in layers_above(root, layer) for link in other.findall("link")
    ):
        notes.caution(
            f"No route carries {counted(bare, 'link')} of the layer above, so they are no circuits."
        )
    if paths.has_detours:
        notes.caution("Each protection segment is a further path on its own. Two at once are not counted.")
    return circuits


class _Paths:
    def __init__(self, root: Element, layer: Element, routes: Mapping[str, Element]) -> None:
        self._routes = routes
        self._links = {link.get("id", str(at)): link for at, link in enumerate(layer.findall("link"))}
        self._resources = {one.get("id") for one in root.iter("resource")} - self._links.keys()
        self._segments = {one.get("id"): one for one in layer.iter("protectionSegment")}
        self.has_detours = False

    def of(self, route: Element) -> tuple[Path, ...]:
        own = self._path(route)
        backups = (
            self._routes[name] for name in route.get("backupRoutes", "").split() if name in self._routes
        )
        return tuple(dict.fromkeys((own, *map(self._path, backups), *self._around_segments(route, own))))

    def ends(self, path: Path) -> tuple[str, str]:
        return self._links[path[0]].get("originNodeId", ""), self._links[path[-1]].get(
            "destinationNodeId", ""
        )

    def _path(self, route: Element) -> Path:
        names = next(filter(None, map(route.get, _PATH_NAMES)), "").split()
        path = tuple(name for name in names if name not in self._resources)
        if not path or not self._links.keys() >= set(path):
            raise InputError("It has no path.")
        return path

    def _around_segments(self, route: Element, path: Path) -> Iterator[Path]:
        """Older files protect a stretch of a route, which may be all of it."""
        sites = [self.ends(path)[0], *(self.ends((link,))[1] for link in path)]
        for name in route.get("backupSegmentList", "").split():
            if name in self._segments:
                detour = self._path(self._segments[name])
                start, end = self.ends(detour)
                if start in sites and end in sites[sites.index(start) :]:
                    self.has_detours |= (start, end) != self.ends(path)
                    yield (
                        *path[: sites.index(start)],
                        *detour,
                        *path[sites.index(end, sites.index(start)) :],
                    )


def _carried_links(root: Element, layer: Element) -> dict[str | None, Element]:
    """Return the links above, by the id of the demand that carries each. Older ids are unique by layer."""
    links: dict[tuple[str | None, str | None], Element] = {}
    for other in (other for other in root.findall("layer") if other is not layer):
        for link in other.findall("link"):
            links[other.get("id"), link.get("id")] = links[None, link.get("id")] = link
    demands = {demand.get("id") for demand in layer.findall("demand")}
    return {
        one.get("lowerLayerDemandId"): links[key]
        for one in root.findall("layerCouplingDemand")
        if (key := (one.get("upperLayerId"), one.get("upperLayerLinkId"))) in links
        and one.get("lowerLayerDemandId") in demands
        and one.get("lowerLayerId") in (None, layer.get("id"))
    }


def _metric(link: Element) -> float | None:
    for entry in link.findall("attribute"):
        if entry.get("key", "").lower().endswith(("linkweight", "igpweight")):
            return largest(entry, "value") or None
    return None
