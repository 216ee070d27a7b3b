"""What the operator sets: by flag with `relgui`, or in the environment with `panel serve`."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from relcore.front.runs import core_count
from relcore.front.scenarios import InputError, parse_number, positive, whole

_NUMBERS = {
    "workers": "RELGUI_WORKERS",
    "max_seconds": "RELGUI_MAX_SECONDS",
    "max_memory_gb": "RELGUI_MAX_MEMORY_GB",
}


@dataclass(frozen=True)
class Settings:
    workers: int = field(default_factory=core_count)
    max_seconds: float = 600.0
    max_memory_gb: float = 2.0
    allowed_hosts: tuple[str, ...] = ()  # the names under which a reverse proxy offers the page
    methods: tuple[str, ...] = ()  # the operator's own estimators, each as FILE.py:NAME

    def __post_init__(self) -> None:
        object.__setattr__(self, "workers", whole(self.workers, "The number of workers", 1))
        positive(self.max_seconds, "The cap on seconds")
        positive(self.max_memory_gb, "The cap on memory")

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        values: dict[str, Any] = {}
        for name, variable in _NUMBERS.items():
            if text := environment.get(variable):
                try:
                    values[name] = parse_number(text)
                except InputError as error:
                    raise InputError(f"{variable}: {error}") from None
        hosts = environment.get("RELGUI_ALLOW_HOST", "").replace(",", " ").split()
        methods = filter(None, map(str.strip, environment.get("RELGUI_METHOD", "").split(",")))
        return cls(allowed_hosts=tuple(hosts), methods=tuple(methods), **values)
