import subprocess
import sys

from tests.support import ROOT

CALLER = """
from relcore.callee import offset
from relcore.jit import kernel

@kernel
def answer():
    return 1 + offset()
"""


def test_a_cached_kernel_notices_a_change_in_one_that_it_calls(tmp_path):
    package = tmp_path / "relcore"
    (package / "model").mkdir(parents=True)
    for name, text in {"__init__": "", "model/network": "", "caller": CALLER}.items():
        (package / f"{name}.py").write_text(text)
    (package / "jit.py").write_bytes((ROOT / "relcore" / "jit.py").read_bytes())
    answers = []
    for offset in (1, 200):
        (package / "callee.py").write_text(
            f"from relcore.jit import inner\n@inner\ndef offset(): return {offset}"
        )
        command = [sys.executable, "-c", "from relcore.caller import answer; print(answer())"]
        answers.append(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout.strip())
    assert list(package.glob("__pycache__/caller*.nbi"))
    assert answers == [b"2", b"201"]
