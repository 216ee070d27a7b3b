"""What the library tells the user. A message is a string to callers, and has a kind for code to go by."""

from collections.abc import Collection, Iterable
from typing import Literal, Self

Kind = Literal[
    "note",  # what was done, or how to read it
    "check",  # something about the scenario that could change the answer
    "doubt",  # why a figure is not trusted
    "unconfirmed",  # nothing tells against a figure, but nothing has borne it out yet
    "alarm",  # the network fails with nothing down
    "obstacle",  # what stands in the way of a target
    "contrast",  # the page would ask another question
    "missing",  # what the scenario lacks for some of the figures
    "stopped",  # the work was cut short, and what it left undone
]


class Message(str):
    kind: Kind
    subject: str  # what it is about: for a check, the caution as the scenario gives it

    def __new__(cls, text: str, kind: Kind = "note", subject: str = "") -> Self:
        message = super().__new__(cls, text)
        message.kind = kind
        message.subject = subject
        return message


def kind_of(text: str) -> Kind:
    """Return a message's kind. A plain string is a note."""
    return text.kind if isinstance(text, Message) else "note"


def of_kind(messages: Iterable[str], *kinds: Kind) -> tuple[str, ...]:
    return tuple(message for message in messages if kind_of(message) in kinds)


def without_kind(messages: Iterable[str], *kinds: Kind) -> tuple[str, ...]:
    return tuple(message for message in messages if kind_of(message) not in kinds)


def as_checks(cautions: Iterable[str]) -> tuple[Message, ...]:
    return tuple(Message(f"Check: {caution}", "check", caution) for caution in cautions)


def still_open(messages: Iterable[str], cautions: Collection[str]) -> tuple[str, ...]:
    """Return the messages without the checks on a scenario that are no longer among its `cautions`."""
    return tuple(
        message
        for message in messages
        if not (isinstance(message, Message) and message.kind == "check" and message.subject)
        or message.subject in cautions
    )


def is_complete(messages: Iterable[str]) -> bool:
    """An analysis that is cut short returns what it has, with a message that says so. Nothing else does."""
    return not of_kind(messages, "stopped")
