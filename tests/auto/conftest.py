import pytest

from relcore.measures import estimation


@pytest.fixture(autouse=True)
def _no_plain_sweep(monkeypatch):
    """These tests are of the provers, which a small network would otherwise never reach."""
    monkeypatch.setattr(estimation, "plain_unreliability", lambda _scenario: None)
