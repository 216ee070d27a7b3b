"""Ways to read small files and to compare what they hold."""

import io
import json
from itertools import zip_longest
from pathlib import Path

import openpyxl

import relcore
from relcore.formats.reading import ImportOptions, read_bytes

SAMPLES = Path(__file__).parent / "samples"  # net.* hold one network, in every text format


def read(content, name="file", **options):
    return read_bytes(
        content if isinstance(content, bytes) else content.encode(), name, ImportOptions(**options)
    )


def ends(imported):
    return [(link.source, link.target) for link in imported.scenario.links]


def chances(imported):
    return list(imported.scenario.probabilities[: len(imported.scenario.links)])


def lengths(imported):
    return [link.length_km for link in imported.scenario.links]


def says(notes, words):
    return any(words in note for note in notes)


def workbook(sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def unreliability(scenario, *terminals):
    return relcore.estimate(scenario, "exact", terminals=terminals).estimate


def geojson(sites, lines, *properties):
    """`sites` gives each name its point. `properties` go with the first lines."""
    shapes = [("Point", point, {"name": name}) for name, point in sites.items()]
    shapes += [("LineString", line, more) for line, more in zip_longest(lines, properties)]
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": points}, "properties": more}
        for kind, points, more in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def feature_map(sites, lines):
    """Each of `lines` is the parts of one feature, and its properties."""
    document = json.loads(geojson(sites, []))
    document["features"] += [
        {"type": "Feature", "geometry": {"type": "MultiLineString", "coordinates": parts}, "properties": more}
        for parts, more in lines
    ]
    return json.dumps(document)
