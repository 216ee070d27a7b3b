"""What an import tells the user."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import islice

from relcore.errors import quoted


@dataclass
class Notes:
    texts: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # those of `texts` that the user should check

    def add(self, text: str) -> None:
        if text not in self.texts:
            self.texts.append(text)

    def caution(self, text: str) -> None:
        """An assumption that would change the answer if it were wrong."""
        if text not in self.texts:
            self.texts.append(text)
            self.cautions.append(text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Collection[str], most: int = 8) -> str:
    shown = ", ".join(quoted(name, 40) for name in islice(names, most))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
