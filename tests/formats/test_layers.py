"""Shapefiles and GeoPackages, as GDAL writes them."""

import io
import sqlite3
import zipfile
from contextlib import closing

import numpy as np
import pytest
import shapely
from pyogrio import raw
from pyproj import Transformer

import relcore
from relcore import InputError
from relcore.formats.layers import layer_files
from tests.formats.helpers import chances, ends, read, says
from tests.formats.test_field_files import FIELD
from tests.support import close

PLACES = {"Ålder": (9, 50), "Birch": (9.1, 50), "Cedar": (9.1, 50.1)}
ALDER, BIRCH, CEDAR = PLACES.values()
SITES = shapely.points(list(PLACES.values())), {"NAME": list(PLACES)}
SPANS = (
    shapely.linestrings([[ALDER, BIRCH], [BIRCH, CEDAR]]),
    {"FAILURE": np.array([0.001, 0.002])},
)
CHAIN = [("Ålder", "Birch"), ("Birch", "Cedar")]


def write(path, layer, crs="EPSG:25832", name=None):
    shapes, fields = layer
    columns = [one if hasattr(one, "dtype") else np.array(one, object) for one in fields.values()]
    if shapes is None:
        raw.write(path, None, columns, list(fields), layer=name)
        return
    project = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    moved = shapely.transform(shapes, lambda points: np.column_stack(project(*points.T)))
    kind = shapes[0].geom_type
    raw.write(path, shapely.to_wkb(moved), columns, list(fields), layer=name, crs=crs, geometry_type=kind)


def zipped(folder, without=(), rename=str):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.iterdir()):
            if path.suffix not in without:
                archive.write(path, rename(path.name))
    return data.getvalue()


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "sites.shp", SITES, "EPSG:4258")  # whose own order has the latitude first
    write(tmp_path / "spans.shp", SPANS)
    return tmp_path


@pytest.mark.parametrize("name", ["spans.shp", "sites.shp", ""])
def test_shapefiles_as_they_lie(folder, name):
    scenario = relcore.load(folder / name)
    assert [(link.source, link.target) for link in scenario.links] == CHAIN
    assert scenario.probabilities[:2] == (0.001, 0.002)
    assert (scenario.nodes[2].lon, scenario.nodes[2].lat) == close(CEDAR)


def test_an_archive_may_have_any_paths_and_lack_the_index_and_the_encoding(folder):
    data = zipped(folder, (".shx", ".cpg"), lambda name: f"../export/{name.upper()}")
    assert ends(read(data)) == CHAIN


def test_a_missing_coordinate_system_is_asked_about(folder):
    (folder / "spans.prj").unlink()
    with pytest.raises(InputError, match=r"'spans' names no coordinate system.* --crs"):
        read(zipped(folder))
    assert ends(read(zipped(folder), crs="25832")) == CHAIN
    with pytest.raises(InputError, match="no place on the Earth in 'EPSG:4326'"):
        read(zipped(folder), crs="EPSG:4326")
    with pytest.raises(InputError, match="goes by a code"):
        read(zipped(folder), crs="+proj=utm +zone=32")


def test_layers_are_chosen_like_sheets(tmp_path):
    path = tmp_path / "net.gpkg"
    layers = {
        "spans": SPANS,
        "leased": (shapely.linestrings([[CEDAR, ALDER]]), {"FAILURE": np.array([0.003], "float32")}),
        "sites": SITES,
        "manholes": (shapely.points([BIRCH]), {"NAME": ["M1"]}),
        "schools": (shapely.points([(12, 52)]), {"NAME": ["Far"]}),
        "traffic": (None, {"from": ["Ålder"], "to": ["Cedar"], "volume": np.array([4])}),
    }
    for name, layer in layers.items():
        write(path, layer, name=name)
    with pytest.raises(InputError, match="The layers 'spans', 'leased' each list links"):
        relcore.load(path)
    with pytest.raises(InputError, match=r"points of the layers 'sites', 'manholes'. Which"):
        relcore.load(path, sheets="spans")
    imported = read(path.read_bytes(), sheets={"spans": "links", "leased": "links", "manholes": "ignore"})
    assert chances(imported) == [0.001, 0.002, 0.003]
    assert says(imported.cautions, "'schools', so it was not read")
    assert imported.scenario.demands == (relcore.Demand("1", "Ålder", "Cedar", 4),)


def test_lines_may_name_their_ends_by_numbers_of_which_some_are_missing(tmp_path):
    write(tmp_path / "sites.shp", (SITES[0], {"ID": np.array([1, 2, 3])}))
    write(
        tmp_path / "spans.shp", (SPANS[0], {"FROM_NODE": np.array([1, np.nan]), "TO_NODE": np.array([3, 3])})
    )
    assert ends(read(zipped(tmp_path))) == [("1", "3"), ("2", "3")]


@pytest.mark.parametrize("part", ["spans.shp", "spans.dbf"])
def test_a_file_that_is_cut_short_is_refused(folder, part):
    (folder / part).write_bytes((folder / part).read_bytes()[:-20])
    with pytest.raises(InputError, match="cut short"):
        read(zipped(folder))


def test_one_part_alone_says_what_else_is_needed(folder):
    with pytest.raises(InputError, match="Zip it with"):
        read((folder / "spans.shp").read_bytes())
    assert says(read(zipped(folder, (".dbf",))).cautions, "no .dbf file")


def test_the_limits_hold(folder):
    (folder / "spans.shp").write_bytes(bytes(20_000_001))
    with pytest.raises(InputError, match="too large when unpacked"):
        read(zipped(folder))
    with pytest.raises(InputError, match="too large"):
        relcore.load(folder)


def test_gdal_opens_no_other_format_and_so_no_other_file(folder, tmp_path_factory):
    lure = tmp_path_factory.mktemp("lure") / "net.gpkg"
    source = f"<SrcDataSource>{folder / 'spans.shp'}</SrcDataSource>"
    lure.write_text(f'<OGRVRTDataSource><OGRVRTLayer name="spans">{source}</OGRVRTLayer></OGRVRTDataSource>')
    lure = lure.rename(lure.with_suffix(".shp"))
    assert len(raw.read(lure)[2]) == 2  # as it would with all its drivers
    with pytest.raises(InputError, match="not a shapefile or a GeoPackage that can be read"):
        layer_files._run_gdal({"files": [(str(lure), "")], "most_features": 9}, layer_files._other_drivers())


def test_a_virtual_table_is_refused(tmp_path):
    path = tmp_path / "net.gpkg"
    path.write_bytes((FIELD / "web-mercator.gpkg").read_bytes())
    with closing(sqlite3.connect(path)) as database:
        database.execute("CREATE VIRTUAL TABLE words USING fts4(word)")
    with pytest.raises(InputError, match="virtual table"):
        relcore.load(path)


def test_a_coordinate_system_may_name_no_file(folder):
    prj = folder / "spans.prj"
    proj = f"+proj=tmerc +lon_0=9.5 +ellps=GRS80 +nadgrids={folder / 'grid.gsb'} +wktext"
    own = prj.read_text().replace("9.0", "9.5").replace("ETRS_1989_UTM_Zone_32N", "Own")
    prj.write_text(f'{own.rstrip()[:-1]},EXTENSION["PROJ4","{proj}"]]')
    with pytest.raises(InputError, match="names another file"):
        read(zipped(folder))
