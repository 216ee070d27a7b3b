"""Reading and writing files."""

from relcore.files import load
from relcore.formats.columns.cells import yes_or_no
from relcore.formats.reading import Reading, examine
from relcore.formats.tables.pasted import pasted_block
from relcore.formats.writing import lost_in_csv, results_csv, scenario_bytes
