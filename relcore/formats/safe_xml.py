"""XML without entities, within the limits, and with namespaces dropped: tools disagree on those."""

import io
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from relcore.errors import InputError
from relcore.formats.topology import check_depth, check_matches

_MOST_TAGS = 2_000_000
_CHUNK = 1 << 16
_CUT_SHORT = ("no element found", "unclosed token", "unclosed CDATA section")
ENTITIES_REFUSED = (
    "The file declares XML entities, which can hide huge texts or other files, so it is refused."
)


def root_name(text: str) -> str:
    """The outermost tag. Entities can only be declared before it, so this also refuses them."""
    if "<!ATTLIST" in text:  # default attributes multiply as entities do
        raise InputError(ENTITIES_REFUSED)
    try:
        _, root = next(iterparse(io.StringIO(_from_first_tag(text)), events=("start",)))
    except DefusedXmlException:
        raise InputError(ENTITIES_REFUSED) from None
    except ParseError as error:
        raise _invalid(error) from None
    return root.tag.rpartition("}")[2]


def parse_xml(text: str, link_tag: str) -> Element:
    root_name(text)
    check_matches("nodes", r"<node[\s>/]", text)
    check_matches("links", rf"<{link_tag}[\s>/]", text)
    if text.count("<") > _MOST_TAGS:
        raise InputError(f"The file holds too many XML tags: the limit is {_MOST_TAGS:,}.")
    short_tags: dict[str, str] = {}
    depth = 0
    for event, element in _events(_from_first_tag(text)):
        if event == "start":
            depth += 1
            check_depth(depth)
        else:
            depth -= 1
            if element.tag not in short_tags:
                short_tags[element.tag] = element.tag.rpartition("}")[2]
            element.tag = short_tags[element.tag]
    return element  # the last to end


def _events(text: str) -> Iterator[Any]:
    """From the standard parser, which is several times as fast as defusedxml's."""
    parser: XMLPullParser = XMLPullParser(("start", "end"))
    try:
        for start in range(0, len(text), _CHUNK):
            parser.feed(text[start : start + _CHUNK])
            yield from parser.read_events()
        parser.close()
        yield from parser.read_events()
    except ParseError as error:
        raise _invalid(error) from None


def _from_first_tag(text: str) -> str:
    """Without the declaration, whose encoding is dealt with, and which may not follow a blank line."""
    declaration = re.match(r"\s*<\?xml\s[^>]*>", text)
    return "\n" * declaration[0].count("\n") + text[declaration.end() :] if declaration else text


def _invalid(error: ParseError) -> InputError:
    line, column = error.position
    cause = ErrorString(error.code)
    cause = "the file ends too soon" if cause in _CUT_SHORT else cause
    return InputError(f"Line {line}, column {column + 1}: this is not valid XML ({cause}).")
