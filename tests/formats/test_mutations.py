"""However a valid file is changed, reading gives a scenario that can be saved, or an InputError."""

import io
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relcore
from relcore import InputError
from relcore.formats.writing import scenario_bytes
from tests.formats.helpers import SAMPLES, geojson, read, workbook
from tests.formats.test_field_files import FIELD
from tests.formats.test_planners_tables import TABLES

FILES = {path.name: path.read_bytes() for path in sorted(SAMPLES.iterdir())} | {
    "ours.graphml": scenario_bytes(relcore.load(SAMPLES / "version-1.json"), "graphml"),
    "ours.csv": scenario_bytes(relcore.load(SAMPLES / "version-1.json"), "csv"),
    "ours.geojson": scenario_bytes(relcore.load(SAMPLES / "version-2.json"), "geojson"),
    "plain.geojson": geojson(
        {"a": (0, 0), "b": (1, 0)}, [[(0, 0), (2, 0)], [(2, 0), (1, 1)]], {"id": 7}
    ).encode(),
    "rates.csv": b"id,A,Z,FIT,MTTR,Status,Duct,Duct p,Gbps\n"
    b"1,a,b,50,04:30,live,d,0.1,9\n2,b,c,7,1 h,planned,,,1\n",
    **{
        path.name: path.read_bytes()
        for path in TABLES.glob("*")
        if path.name.startswith(("py", "cyto", "ofds"))
    },
    **{
        name: (FIELD / name).read_bytes()
        for name in (
            "row-per-end.csv",
            "ends-in-json.json",
            "multiline-6cm-gap.geojson",
            "slots-one-layer.n2p",
        )
    },
    "bare.txt": b"# counts\n3 3\n1 2 5\n2 3 6\n3 1 7\n",
    "times.csv": b"Title\nA;Z;MTBF (d);MTTR;Availability %\na;b;1.200,5;4;99,9\nb;a;300;4;99\n",
}
WORDS = [
    *(bytes([sign]) for sign in b"\"'[]{}()<>,;#*-=&%\\\n\t \0\xff"),
    *b"null true [] {} -1 0 1e999 1e-999 NaN inf 1,234 99999999999999999999 eps node edge id source".split(),
    *"² ٣ ε \ufeff \u2028".encode().split(b" "),
    b"",
]
EDITS = st.lists(
    st.tuples(
        st.sampled_from(["replace", "replace", "insert", "copy", "delete", "cut"]),
        st.integers(0, 1000),
        st.integers(0, 1000),
        st.sampled_from(WORDS) | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=3,
)


def mutated(data, edits):
    """Whole words are changed, so that many of the files get past the parser."""
    pieces = re.findall(rb'[\w.]+|"[\w. ]*"(?=[,}\]])|(?s:.)', data)
    for edit, first, second, word in edits:
        at, other = first % len(pieces), second % len(pieces)
        if edit == "cut":
            del pieces[at + 1 :]
        else:
            new = {"replace": word, "insert": word + pieces[at], "copy": pieces[other], "delete": b""}
            pieces[at] = new[edit]
    return b"".join(pieces)


def check(data, name):
    try:
        scenario = read(data, name).scenario
    except InputError:
        return
    assert read(scenario_bytes(scenario, "json")).scenario == scenario


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=100)
@given(edits=EDITS)
def test_changed_text_files(name, edits):
    check(mutated(FILES[name], edits), name)


BOOK = workbook({"Links": [["from", "to", "failure"], ["a", "b", 0.5]], "Nodes": [["id", "x"], ["a", 1]]})


@settings(max_examples=25)
@given(edits=EDITS, part=st.sampled_from(["sheet1.xml", "sheet2.xml", "workbook.xml", None]))
def test_changed_workbooks(edits, part):
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as book, zipfile.ZipFile(data, "w") as changed:
        for name in book.namelist():
            changed.writestr(
                name, mutated(book.read(name), edits) if name.endswith(f"/{part}") else book.read(name)
            )
    check(data.getvalue() if part else mutated(BOOK, edits), "book.xlsx")
