import pytest

from relcore.cli import run_command


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder, checks its status, and gives what it printed."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "links.csv").write_text("from,to,p\na,b,0.5\nb,a,0.5\nb,c,0.25\nc,b,0.25\n")

    def run(*arguments, status=0):
        assert run_command(arguments) == status
        return capsys.readouterr()

    return run
