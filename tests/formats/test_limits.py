import io
import zipfile

import pytest

from relcore import InputError
from tests.formats.helpers import read

LINKS, NODES, DEPTH = "links: the limit is 100,000", "nodes: the limit is 50,000", "the limit is 100 levels"
SCENARIO = '{"format": "relcore-scenario", "version": 1, '


@pytest.mark.parametrize(
    ("start", "repeated", "times", "message"),
    [
        ("", "a,b\n", 5_000_001, "the limit is 20 MB"),
        ("", "a,b\n", 200_000, LINKS),
        (SCENARIO + '"links": [', "{},", 100_001, LINKS),
        (SCENARIO + '"links": [], "nodes": [', '{"id": "],"},', 50_001, NODES),
        (SCENARIO + '"shocks": [', "{},", 100_001, "shocks: the limit is 100,000"),
        ("graph [", "edge [ ] ", 100_001, LINKS),
        ("graph [", "node [ ] ", 50_001, NODES),
        ("graph {", "a -- b ", 100_001, LINKS),
        ("<graphml>", "<edge/>", 100_001, LINKS),
        ("<gexf>", "<node/>", 50_001, NODES),
        ("*Vertices 999999999999\n", "", 0, NODES),
        ("*Vertices 2\n*Edges\n", "1 2\n", 100_001, LINKS),
        ("a,b\n", "," * 999 + "\n", 5010, "cells: the limit is 5,000,000"),
        ("graph {", 'edge [srlg="' + "x," * 1001 + '"]', 1, "default attributes are too large"),
        ('{"a":', "[", 100, DEPTH),
        ("graph [", "a [ ", 100, DEPTH),
        ("graph {", "{", 100, DEPTH),
        ("<graphml>", "<a>", 100, DEPTH),
    ],
    ids=lambda value: str(value)[:20],
)
def test_each_limit_is_named(start, repeated, times, message):
    with pytest.raises(InputError, match=message):
        read(start + repeated * times)


def test_brackets_in_a_name_are_not_nesting():
    name = '\\"' + "[" * 200
    assert len(read(f'{SCENARIO}"name": "{name}", "nodes": [], "links": []}}').scenario.name) == 201


def test_a_small_dot_file_cannot_ask_for_a_million_links():
    side = "{" + " ".join(map(str, range(1000))) + "}"
    with pytest.raises(InputError, match=LINKS):
        read(f"graph {{ {side} -- {side} }}")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_xml_entities_are_refused(tmp_path, encoding):
    (tmp_path / "other.txt").write_text("other")
    for entity in ('"text"', f'SYSTEM "{(tmp_path / "other.txt").as_uri()}"'):
        with pytest.raises(InputError, match="declares XML entities"):
            read(f"<!DOCTYPE graphml [<!ENTITY e {entity}>]><graphml>&e;</graphml>".encode(encoding))


def zipped(name, chunks):
    data = io.BytesIO()
    with (
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as part,
    ):
        for chunk in chunks:
            part.write(chunk)
    return data.getvalue()


def test_workbooks_that_unpack_too_far_or_hide_entities():
    bomb = zipped("xl/workbook.xml", [bytes(1_000_000)] * 101)
    with pytest.raises(InputError, match="too large when unpacked"):
        read(bomb)
    with pytest.raises(InputError, match="damaged"):
        read(bomb.replace((101_000_000).to_bytes(4, "little"), (1000).to_bytes(4, "little")))
    with pytest.raises(InputError, match="declares XML entities"):
        read(zipped("xl/workbook.xml", [b'<!DOCTYPE a [<!ENTITY e "x">]>']))
    with pytest.raises(InputError, match="zip archive, but not a workbook"):
        read(zipped("links.csv", [b"a,b"]))
