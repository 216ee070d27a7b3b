"""The public functions that open and save scenarios."""

import logging
import os
import secrets
import shutil
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, cast, get_args

from relcore import catalogue
from relcore.errors import InputError, quoted
from relcore.formats.decoding import decode
from relcore.formats.layers.shapefiles import packed, shapefiles_in
from relcore.formats.notes import Note, Notes, counted, listed
from relcore.formats.options import DEFAULT_SNAP_METRES
from relcore.formats.reading import Imported, ImportOptions, import_entry, import_topology, read_bytes
from relcore.model import Scenario
from relcore.model.limits import MAX_FILE_BYTES

_log = logging.getLogger("relcore")


def load(
    source: str | os.PathLike[str],
    *,
    both_directions: Literal["guess", "pair", "keep"] = "guess",
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    sheets: str | Sequence[str] | Mapping[str, str] = (),
    keep: str | Sequence[str] = (),
    drop: str | Sequence[str] = (),
    merge_names: bool = False,
    snap_metres: float = DEFAULT_SNAP_METRES,
    passing: Literal["guess", "join", "skip"] = "guess",
    demands_both_ways: bool = False,
    crs: str | None = None,
    classes: str | os.PathLike[str] | None = None,
) -> Scenario:
    """The scenario in a file of any supported format, or under a catalogue name.

    Assumptions go to the "relcore" logger. Those to check are warnings, and stay in `Scenario.cautions`.

    Parameters
    ----------
    source : str or path
        A file, a folder of shapefiles, or a name such as "arpanet" or "germany50".
    both_directions : {"guess", "pair", "keep"}
        Whether A→B and B→A are one link ("pair") or two ("keep").
    columns : mapping, optional
        What columns or attributes hold, as in ``{"p": "failure", "Risk": "ignore"}``.
    encoding : str, optional
        The text's encoding, such as "cp1250".
    sheets : str, list or mapping
        The sheets or layers of links, or the role of each: "links", "nodes", "equipment",
        "groups", "demands", "classes", "actions", "circuits", "windows" or "ignore".
    keep, drop : str or list
        Rows to read, or to leave out: a status such as "planned", or "hidden", "struck", "repeated"
        or "all" for every row in doubt.
    merge_names : bool
        Whether sites or groups whose names differ only by case, accents or punctuation are one.
    snap_metres : float
        On a map, a line's end joins the nearest site within this distance.
    passing : {"guess", "join", "skip"}
        On a map, whether a line joins a site that it passes on its way.
    demands_both_ways : bool
        Whether a demand that is listed one way only also runs back.
    crs : str, optional
        The coordinate system of a shapefile or GeoPackage that names none, such as "EPSG:25832".
    classes : str or path, optional
        A table of classes, each with its rates, for the types that a column of the links or nodes names.

    Returns
    -------
    Scenario

    Raises
    ------
    InputError
        If the file is faulty, or something in it that could change the answer is not understood.
        The message names the option that settles it.

    Examples
    --------
    >>> len(load("bridge").links)
    5
    """
    loose: Any = {"sheets": sheets, "keep": keep, "drop": drop}  # which ImportOptions brings into one form
    options = ImportOptions(
        both_directions,
        columns or {},
        encoding,
        merge_names=merge_names,
        snap_metres=snap_metres,
        passing=passing,
        demands_both_ways=demands_both_ways,
        crs=crs,
        classes=None if classes is None else read_file(classes)[0],
        **loose,
    )
    return _logged(open_source(source, options))


def from_networkx(
    graph: Any,
    *,
    both_directions: Literal["guess", "pair", "keep"] = "guess",
    columns: Mapping[str, str] | None = None,
    keep: str | Sequence[str] = (),
    drop: str | Sequence[str] = (),
) -> Scenario:
    """The scenario of a NetworkX graph, whose attributes count as a file's do. Ids become strings.

    Parameters
    ----------
    graph : networkx.Graph, DiGraph, MultiGraph or MultiDiGraph
    both_directions, columns, keep, drop
        As for `load`.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> import networkx as nx
    >>> from_networkx(nx.Graph([(1, 2, {"availability": 0.999})])).links[0].failure
    Fixed(value=0.001)
    """
    from relcore.formats.graphs.node_link import read_graph

    rows: Any = {"keep": keep, "drop": drop}
    return _logged(
        import_topology(
            read_graph(graph), "NetworkX graph", ImportOptions(both_directions, columns or {}, **rows)
        )
    )


def save(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a scenario to a file, which is replaced whole or not at all.

    Parameters
    ----------
    scenario : Scenario
    path : str or path
        A .json, .xlsx, .graphml or .geojson file holds the whole scenario. A .csv holds its links,
        and a warning names what was left out.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(load("bridge"), f"{folder}/bridge.graphml")
    ...     load(f"{folder}/bridge.graphml") == load("bridge")
    True
    """
    for loss in write_scenario(scenario, path):
        _log.warning("%s", loss)


def write_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> list[str]:
    """Save, and say what the file could not hold."""
    from relcore.formats.writing import FileKind, lost_in_csv, scenario_bytes

    if not isinstance(scenario, Scenario):
        raise InputError(f"save needs a scenario and then a path, not {quoted(scenario)}.")
    target = _path(path)
    kind = target.suffix.lower().removeprefix(".")
    if kind not in get_args(FileKind):
        raise InputError(
            f"The name {quoted(target.name)} must end in .json, .xlsx, .graphml, .geojson or .csv."
        )
    scenario.require_question()
    write_whole(target, scenario_bytes(scenario, cast(FileKind, kind)))
    lost = lost_in_csv(scenario) if kind == "csv" else ()
    return [f"A CSV file holds links alone. Left out: {', '.join(lost)}."] if lost else []


def open_source(source: str | os.PathLike[str], options: ImportOptions) -> Imported:
    """A file if there is one by this name, and otherwise an entry of the catalogue."""
    path = _path(source)
    is_file = os.path.exists(path) and not os.path.isdir(path)  # noqa: PTH110, PTH112  (these never raise)
    if isinstance(source, str) and not is_file and catalogue.has_entry(source):
        return import_entry(catalogue.open_entry(source), options)
    try:
        data = _shapefiles(path) or _read(path)
    except InputError as error:
        if not isinstance(error.__cause__, FileNotFoundError):
            raise
        name = os.fspath(source)
        raise InputError(
            f"There is no file or catalogue entry {quoted(name, 200)}.{catalogue.suggestion(name)}"
        ) from None
    try:
        return read_bytes(data, path.name, options)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def with_circuits_from(
    scenario: Scenario, path: str | os.PathLike[str], notes: Notes | None = None
) -> Scenario:
    """Return it with the circuits in a table. What was assumed goes to `notes`, or else to the log."""
    from relcore.formats.further_tables import read_circuit_table
    from relcore.formats.plant.tables import without_options

    return _with_table(
        scenario, path, notes, lambda data, said: without_options(read_circuit_table, data, scenario, said)
    )


def with_windows_from(
    scenario: Scenario,
    path: str | os.PathLike[str],
    dates: str | None = None,
    zone: str | None = None,
    notes: Notes | None = None,
) -> Scenario:
    """The same for planned works. `dates` and `zone` are as for a log of outages."""
    from relcore.formats.further_tables import read_window_table

    return _with_table(
        scenario, path, notes, lambda data, said: read_window_table(data, scenario, said, dates, zone)
    )


def _with_table(
    scenario: Scenario, path: object, notes: Notes | None, read: Callable[[bytes, Notes], Sequence[Any]]
) -> Scenario:
    from relcore.formats.further_sheets import with_more

    data, name = read_file(path)
    said = Notes() if notes is None else notes
    try:
        parts = read(data, said)
        kind = parts[0].kind
        changed = with_more(scenario, kind, parts)
    except InputError as error:
        advice = Note("", "question", getattr(error, "remedies", ())).advice
        raise InputError(f"{name}: {error} {advice}".strip()) from None
    said.add(f"Read {counted(len(parts), kind)} from {name}.")
    if known := [part.id for part in parts if part.id in scenario.index(kind)]:
        said.add(f"They take the place of the {kind}s {listed(known)}.")
    for note in said.entries.values() if notes is None else ():
        _log.log(logging.WARNING if note.level == "check" else logging.INFO, "%s", note.text)
    return changed


def read_text(path: str, encoding: str | None = None) -> str:
    """A text file, however it was saved."""
    data = _read(_path(path))
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{quoted(path, 200)} is over the limit of {MAX_FILE_BYTES // 10**6} MB.")
    return decode(data, encoding, Notes())


def _shapefiles(path: Path) -> bytes | None:
    """A shapefile as it lies, or a folder of them, as one archive."""
    try:
        is_there = shapefiles_in(path) if path.is_dir() else path.suffix.lower() == ".shp" and path.is_file()
        return packed(path, _read) if is_there else None
    except OSError as error:
        raise InputError(f"Cannot read {quoted(str(error.filename), 200)}: {error.strerror}.") from None


def read_file(path: object) -> tuple[bytes, str]:
    """Return a file's bytes and its name, for a reader that refuses what is too large."""
    file = _path(path)
    if path == catalogue.EXAMPLE_LOG and not file.exists():
        return catalogue.example_log()
    return _read(file), file.name


def _read(path: Path) -> bytes:
    """One byte past the limit at most, which is enough to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {quoted(str(path), 200)}: {error.strerror}.") from error


def write_whole(path: Path, data: bytes) -> None:
    """Write beside the file and then swap, so that a failure leaves what was there."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".relcore-{secrets.token_hex(8)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError(0, "it is not a file that may be replaced")
        with draft.open("xb") as file:
            try:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
                file.close()
                if target.exists():
                    shutil.copymode(target, draft)
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {quoted(str(path), 200)}: {error.strerror}.") from None


def _path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not str(path) or "\0" in str(path):
        raise InputError(f"{quoted(path)} is not the name of a file.")
    return Path(os.path.expanduser(path))  # noqa: PTH111  (leaves an unknown ~name as it is)


def _logged(imported: Imported) -> Scenario:
    for note in imported.notes:
        _log.log(logging.WARNING if note in imported.cautions else logging.INFO, "%s", imported.advised(note))
    return imported.scenario
