"""What is not read is pointed out, unless it is known to be harmless. All files are model-written."""

import json

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from relcore import InputError
from relcore.formats.columns.headings import column_named
from tests.formats.further_tables import DOWN, ENDS, KM, RING, UP, WITH_IDS, apart, repaired, table
from tests.formats.helpers import read, unreliability, workbook
from tests.support import close

PLAIN = table("From,To,Availability", "{a},{b},{up}")
CHORD = ["Aston", "Cowes", 99.9]
EVEN = apart([0.001] * 4)
DOT = "graph {{ Aston -- Brill -- Cowes -- Derry -- Aston\n{}\n}}"


def with_chord(heading, usual, odd):
    return table(f"From,To,Availability,{heading}", "{a},{b},{up}," + usual, more=f"Aston,Cowes,99.9,{odd}")


def split_site(one, other):
    return PLAIN.replace("Aston,Brill", f"Aston,{one}").replace("Brill,Cowes", f"{other},Cowes")


def styled(rows, cells, **style):
    def edit(book):
        for cell in cells.split():
            for name, value in style.items():
                setattr(book.active[cell], name, value)

    return workbook({"Links": rows}, edit)


def node_link(*attributes, **more):
    links = [
        {"source": a, "target": b, **own} for (a, b), own in zip(ENDS, attributes or [{}] * 4, strict=True)
    ]
    return json.dumps({"links": links, **more})


def repairs(heading, cell):
    return table(f"From,To,MTBF (h),{heading}", "{a},{b},9000," + cell)


def value(content, **options):
    return unreliability(read(content, **options).scenario, "Aston", "Cowes")


FILL = PatternFill("solid", fgColor="FFC000")
TIMES = [["From", "To", "MTBF (h)", "MTTR"], *([*ends, 9000, 2] for ends in ENDS)]
STRUCK_WORD = CellRichText([TextBlock(InlineFont(strike=True), "Aston")])

# Each file, and words of its check.
DOUBTED = {
    "remark": (with_chord("Megjegyzés", "", "megszűnt"), "'Megjegyzés'"),
    "owner": (with_chord("Owner", "Us", "Sold"), "'Owner'"),
    "lease": (with_chord("Contract end", "2049-01-01", "2021-06-30"), "'Contract end'"),
    "count": (with_chord("Circuit count", "1", "2"), "'Circuit count'"),
    "class": (table("From,To,Type", "{a},{b},Gold ({up}%)"), "quote failure data"),
    "cable": (table("From,To,Cable ref", "{a},{b},{0}", ["C7", "C8", "C9", "C7"]), "'Cable ref'"),
    "title": ("Störungen: 2 pro Jahr\n" + PLAIN, "Störungen"),
    "footnote": (PLAIN + "All spans are leased from one carrier", "All spans"),
    "section": (PLAIN + "# Ausbau\nAston,Cowes,99.9", "Ausbau"),
    "gap": (PLAIN + "\nAston,Cowes,99.9", "after a gap (row 7)"),
    "second table": (PLAIN + "From,To,Availability\nAston,Cowes,99.9", "come again (row 6)"),
    "two repair times": (repairs("MTTR (h),MDT (h)", "4,12"), "not 'MDT (h)'"),
    "days up": (table("From,To,Uptime", "{a},{b},{0}", [97, 64, 88, 71]), "64 is low"),
    "missing percent": (table("From,To,Failure", "{a},{b},{0}", ["0.4%", 0.2, "1%", "2%"]), "Row 3"),
    "domain": (split_site("Brill", "brill.example.net"), "may be 'Brill'"),
    "code": (split_site("Brill", "BRL"), "'BRL' may be 'Brill'"),
    "word order": (split_site("North Brill", "Brill North"), "may be"),
    "padding": (split_site("POP01", "POP1"), "look alike"),
    "cyrillic": (split_site("Brill", "\N{CYRILLIC CAPITAL LETTER VE}rill"), "look alike"),
    "comment": (styled(RING, "C1", comment=Comment("per month", "")), "C1: per month"),
    "struck word": (styled(RING, "A2", value=STRUCK_WORD), "struck through"),
    "sheet of ids": (workbook({"Links": WITH_IDS, "Abbau": [["Link ID"], ["L2"]]}), "picks out 'L2'"),
    "sheet": (workbook({"Links": RING, "Typen": [["OH", 0.004]]}), "'Typen'"),
    "plans": (workbook({"Planned": [RING[0], CHORD], "Links": RING}), "not live: 'Planned'"),
    "notes": (workbook({"Links": RING, "Notes": [["Two spans cross one bridge."]]}), "'Notes'"),
    "ducts of a graph": (node_link(trunks=[{"links": [0, 3]}]), "'trunks'"),
    "dashes": (DOT.format("Aston -- Cowes [style=dashed]"), "'style'"),
    "subgraph": (DOT.format("subgraph later { Aston -- Cowes }"), "'subgraph'"),
    "comment in a graph": (DOT.format("Aston -- Cowes // not built"), "not built"),
    "relation": ('*Vertices 3\n*Edges :1 "heute"\n1 2\n2 3\n*Edges :2 "morgen"\n1 3', "'kind'"),
}


@pytest.mark.parametrize("name", DOUBTED)
def test_what_could_matter_gets_a_check(name):
    content, words = DOUBTED[name]
    assert words in " ".join(read(content).scenario.cautions)


# Each file, the option that its check or question names, that option in Python, and the right value.
SETTLED = {
    "colour": (styled([*RING, CHORD], "A6", fill=FILL), "--drop 'coloured'", {"drop": "coloured"}, apart()),
    "italics": (styled([*RING, CHORD], "B6", font=Font(i=True)), "'coloured'", {"drop": "coloured"}, apart()),
    "no capacity": (with_chord("Capacity", "10", "0"), "'no capacity'", {"drop": "no capacity"}, apart()),
    "doubtful status": (with_chord("Status", "Live", "Live?"), "--drop 'Live?'", {"drop": "Live?"}, apart()),
    "live later": (with_chord("Status", "Live", "Live 2049"), "'Live 2049'", {"drop": "Live 2049"}, apart()),
    "odd id": (workbook({"L": [*WITH_IDS, ["NEW1", *CHORD]]}), "'odd id'", {"drop": "odd id"}, apart()),
    "row for each month": (PLAIN + "Aston,Brill,99.5", "'repeated'", {"drop": "repeated"}, apart()),
    "days": (repairs("MTTR", "2"), "MTTR=mttr_days", {"MTTR": "mttr_days"}, repaired([9000] * 4, 48)),
    "other name": (repairs("GTR", "4"), "GTR=mttr_hours", {"GTR": "mttr_hours"}, repaired([9000] * 4, 4)),
    "ppm": (table("From,To,DPM", "{a},{b},1000"), "DPM=failure_ppm", {"DPM": "failure_ppm"}, EVEN),
    "percent": (
        table("From,To,Unavailability", "{a},{b},0.1"),
        "Unavailability=failure_percent",
        {"Unavailability": "failure_percent"},
        EVEN,
    ),
    "annual probability": (
        table("From,To,Annual failure probability (%),MTTR (h)", "{a},{b},1,24"),
        "(%)=failures_per_year",
        {"Annual failure probability (%)": "failures_per_year"},
        repaired([876_000] * 4, 24),
    ),
    "miles": (
        table("From,To,Sheath,Cuts/1000 mi/yr,MTTR (h)", "{a},{b},{0},4,12", KM),
        "Sheath=length_miles",
        {"Sheath": "length_miles"},
        repaired([8760 / (0.004 * miles) for miles in KM], 12),
    ),
}


@pytest.mark.parametrize("name", SETTLED)
def test_the_option_that_is_named_gives_the_right_value(name):
    content, flag, answer, right = SETTLED[name]
    try:
        imported = read(content)
        said = " ".join(map(imported.advised, imported.scenario.cautions))
    except InputError as error:
        said = str(error)
    assert flag in said
    assert value(content, **(answer if "drop" in answer else {"columns": answer})) == close(right, 1e-9)


QUIET = {
    "measurements": (table("From,To,Loss (dB),Monthly cost,Fibre count", "{a},{b},0.0{n},{n}00,48"), EVEN),
    "impedances": (table("fbus,tbus,r,x,b", "{a},{b},0.01,0.08,0.02"), EVEN),
    "one vendor": (table("From,To,Vendor,Updated", "{a},{b},Acme,2020-01-0{n}"), EVEN),
    "title": ("Core links, March 2026\n" + PLAIN, apart()),
    "cover": (workbook({"Cover": [["Backbone plan"], ["Issue 3"]], "Links": RING}), apart()),
    "revised cover": (workbook({"Cover": [["Backbone plan"], ["Revision 3"]], "Links": RING}), apart()),
    "stripes": (styled(RING, "A3 B3 A5 B5", fill=FILL), apart()),
    "coloured column": (styled(RING, "C1 C2 C3 C4 C5", fill=FILL), apart()),
    "unit in the format": (styled(TIMES, "D2 D3 D4 D5", number_format='0 "days"'), repaired([9000] * 4, 48)),
    "per mille": (table("From,To,Unavailability (‰)", "{a},{b},{0}", [1000 * q for q in DOWN]), apart()),
    "one over years": (
        table("From,To,Failure rate (1/yr),MTTR", "{a},{b},2,45m"),
        repaired([4380] * 4, 0.75),
    ),
    "nested": (node_link(*({"sla": {"availability": up + "%"}} for up in UP)), apart()),
}


@pytest.mark.parametrize("name", QUIET)
def test_what_is_harmless_or_understood_gets_no_check(name):
    content, right = QUIET[name]
    assert read(content).scenario.cautions == ()
    assert value(content) == close(right, 1e-9)


@pytest.mark.parametrize("heading", ["Product", "Profit", "Index", "Laid", "DEM", "Latest", "Failure ×1e3"])
def test_a_heading_is_not_spelt_by_accident(heading):
    assert column_named(heading, {}).meaning is None
