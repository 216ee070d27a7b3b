import codecs
import csv

import pytest

import relcore
from relcore import InputError
from relcore.model import FibreCuts, Fixed, Link, Node, Power, Repairable, Scenario, Shock, Tiers
from tests.formats.helpers import SAMPLES, chances, lengths, read, says
from tests.support import SHARED, close, needs_shared

every_sample = pytest.mark.parametrize("path", sorted(SAMPLES.glob("net.*")), ids=lambda path: path.suffix)


def test_version_1_reads_as_it_always_has():
    scenario = relcore.load(SAMPLES / "version-1.json")
    assert scenario == Scenario(
        name="Every key",
        description="A version 1 file. Never edit it: every release must read it the same way.",
        epsilon=0.01,
        nodes=[Node("s", "Tromsø", -1.5, 2), Node("u", failure=Fixed(1e-5)), Node("t", lon=5.3, lat=60.4)],
        links=[
            Link("1", "s", "u"),
            Link("2", "u", "t", failure=Power(2, 1.5)),
            Link("3", "s", "t", 500, FibreCuts(2, 12)),
            Link("4", "t", "s", failure=Power(1, 2)),
        ],
        terminals=["s", "t"],
        shocks=[Shock("duct", Repairable(87600, 24), ["1", "3"], ["u"])],
        tiers=Tiers([5, 7], [0, 5, 10], 20),
    )
    assert scenario.probabilities == close((0.01, 0.002, 12 / 8772, 1e-4, 0, 1e-5, 0, 24 / 87624))


@every_sample
def test_each_format_gives_the_network(path):
    imported = read(path.read_bytes(), path.name)
    scenario = imported.scenario
    names = {node.id: node.name.replace("_", " ") for node in scenario.nodes}
    assert [(names[link.source], names[link.target]) for link in scenario.links] == [
        ("Zürich", "Malmö"),
        ("Zürich", "São Paulo"),
        ("Malmö", "007"),
        ("São Paulo", "007"),
        ("Zürich", "007"),
    ]
    assert lengths(imported) == close([965.5, 9620.25, 1030, 9400, 488], rel=0.02)
    assert imported.notes[0].startswith("Read 4 nodes")
    if path.suffix not in (".sndlib", ".xml", ".n2p"):
        assert chances(imported) == [0.001, 0.002, 0.0005, 0.004, 0.00025]
    if path.suffix not in (".sndlib", ".xml", ".n2p", ".net", ".txt"):
        assert scenario.shocks == (Shock("duct", Power(), ["1", "3"]), Shock("bridge", Power(), ["3", "4"]))
        assert says(imported.cautions, "Set their probabilities")


@every_sample
@pytest.mark.parametrize("name", ["net", "net.csv", "net.gml", "net.XLSX"])
def test_content_outweighs_the_extension(path, name):
    assert read(path.read_bytes(), name).scenario == read(path.read_bytes(), path.name).scenario


@every_sample
def test_encodings_and_line_ends_change_nothing(path):
    text = path.read_text("utf-8")
    variants = [
        *(
            text.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        *(text.replace("\n", end).encode() for end in ("\r\n", "\r", "\r\r\n", "  \n\n")),
        f"\n \n{text.rstrip()}".encode(),
        text.replace("ü", "u\u0308", 1).encode(),
    ]
    for data in variants:
        assert read(data, path.name).scenario == read(text, path.name).scenario


def test_a_code_page_is_named_and_can_be_chosen():
    data = "from,to\nPlzeň,Brno\n".encode("cp1250")
    assert says(read(data).cautions, "cp1252")
    assert read(data, encoding="cp1250").scenario.nodes[0].id == "Plzeň"
    russian = "from,to\nМосква,Санкт-Петербург\nМосква,Нижний Новгород\nКазань,Екатеринбург\n"
    assert read(russian.encode("cp1251")).scenario.nodes[0].id == "Москва"
    with pytest.raises(InputError, match="no text encoding 'klingon'"):
        read(data, encoding="klingon")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (codecs.BOM_UTF8 + b" \r\n", "empty"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "binary"),
        (b"\x1f\x8b\x08\x00", "compressed"),
        ("a,b\nKöln,".encode() + b"Malm\xf6\n", "Line 2 is not UTF-8"),
        ("source,target\na,b\n".encode("utf-16")[:-1], "cut short"),
        (b"<html><body/></html>", "starts with 'html'"),
        (b'{"nodes": []}', "neither a scenario file"),
        (b'{"nodes": [], "links": [], "terminals": []}', 'lacks "format"'),
        (b'{"format": "relcore-scenario",\n "epsilon": NaN}', "Line 2, column 13: NaN"),
        (b'{"a": {"b": 1},\n "b": 2, "b": 3}', "Line 2, column 10: the key 'b' is given twice"),
        (b'{"name":\n"\\ud83d\\ude00 \\\\ud800 \\ud800"}', "Line 2, column 23: .* half of a character"),
        (b'{"a": 1\n "b": 2}', "Line 2, column 2: this is not valid JSON"),
        (b'{"a": 1e-999}', "too small"),
        (b'{"a": ' + b"9" * 5000 + b"}", "too many digits"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_gets_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize("suffix", ["gml", "graphml", "gexf", "dot", "json", "sndlib", "xml", "n2p"])
def test_a_file_cut_short_is_never_read(suffix):
    text = (SAMPLES / f"net.{suffix}").read_text("utf-8").rstrip()
    for end in range(1, len(text), 3):
        with pytest.raises(InputError):
            read(text[:end], f"net.{suffix}")


@needs_shared
def test_public_files_load_with_their_counts():
    with (SHARED / "files" / "expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) == 300
    for row in rows:
        scenario = relcore.load(SHARED / "files" / row["file"])
        assert (len(scenario.nodes), len(scenario.links)) == (int(row["nodes"]), int(row["links"])), row[
            "file"
        ]


@needs_shared
def test_public_files_bring_their_probabilities_and_groups():
    assert {link.failure for link in relcore.load(SHARED / "files/tables/teavar_B4.txt").links} == {
        Fixed(0.004)
    }
    shocks = relcore.load(SHARED / "files/net2plan/example7nodes_ipOverWDM.n2p").shocks
    assert [len(shock.links) for shock in shocks] == [1] * 8
    assert shocks[0].failure == Repairable(15258.517670245714, 12)
