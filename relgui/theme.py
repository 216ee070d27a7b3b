"""Colours, and the look of the Material components."""

import itertools
from collections import defaultdict
from typing import Any

# Mostly Paul Tol's colour-blind-safe schemes, in the shades that show on both light and dark.
_METHOD_COLOURS = {
    "auto": "#7F8CA3",
    "exact": "#999933",
    "frontier": "#EE7733",
    "skeleton": "#7E57C2",
    "crude": "#CC3311",
    "crude-rqmc": "#EE99AA",
    "geometric": "#997700",
    "paths": "#DDAA33",
    "paths-rqmc": "#A99BE8",
    "zva": "#0077BB",
    "paths-zva": "#6699CC",
    "rvr": "#EE3377",
    "brd": "#33BBEE",
    "azvrd": "#009988",
    "pathcut": "#228833",
    "turnip": "#44BB99",
    "splitting": "#CC6677",
    "gs": "#AA4499",
    "gs-gibbs": "#994455",
}
# Users' methods take these in turn, as they are first shown. None is like auto's, paths' or zva's.
_USERS_COLOURS = itertools.cycle(("#D6409F", "#2FA84F", "#E8590C", "#8C6FF0", "#12A5B8", "#A9713B"))
_TAKEN: dict[str, str] = defaultdict(lambda: next(_USERS_COLOURS))
GROUP_COLOURS = ("#009988", "#DDAA33", "#AA4499", "#EE7733", "#33BBEE", "#EE3377", "#999933", "#8877DD")
# None is like GOOD, BAD or MARKED, which are drawn over them.
SHOCK_COLOURS = ("#AA4499", "#33BBEE", "#999933", "#8877DD", "#B5651D", "#EE99AA")
RAMP = ("#4C9BD6", "#6F7BD9", "#A45FBF", "#DB5580", "#F0662B")  # from safe to weak
FOCUS_COLOURS = ("#DDAA33", "#8877DD", "#33BBEE", "#EE99AA")  # none of them like GOOD or BAD
PATH_COLOURS = ("#0077BB", "#DDAA33", "#AA4499", "#33BBEE")  # likewise
NEUTRAL = "#8A94A6"
GOOD, BAD, MARKED = "#009988", "#E0452B", "#DDAA33"  # the last is for what the visitor chose


def method_colour(name: str) -> str:
    return _METHOD_COLOURS.get(name) or _TAKEN[name]


def group_colour(number: int) -> str:
    return GROUP_COLOURS[number % len(GROUP_COLOURS)]


def ramp_colour(share: float) -> str:
    """The colour at `share`, from 0 to 1, of the way along the ramp."""
    place = min(max(share, 0.0), 1.0) * (len(RAMP) - 1)
    step = min(int(place), len(RAMP) - 2)
    channels = zip(bytes.fromhex(RAMP[step][1:]), bytes.fromhex(RAMP[step + 1][1:]), strict=True)
    return "#" + bytes(round(low + (high - low) * (place - step)) for low, high in channels).hex()


def _material(primary: str, page: str, paper: str, text: str, quiet: str, line: str) -> dict[str, Any]:
    return {
        "palette": {
            "primary": {"main": primary},
            "background": {"default": page, "paper": paper},
            "text": {"primary": text, "secondary": quiet},
            "divider": line,
        },
        "shape": {"borderRadius": 8},
        "typography": {"fontSize": 13, "button": {"textTransform": "none", "fontWeight": 500}},
        "components": {"MuiPaper": {"styleOverrides": {"root": {"backgroundImage": "none"}}}},
    }


MATERIAL = {
    "light": _material("#3056D3", "#F1F3F8", "#FFFFFF", "#1A2233", "#5A6478", "#DFE3EC"),
    "dark": _material("#8FAAFF", "#0F131B", "#191F2B", "#E8ECF4", "#9CA7BC", "#2D3647"),
}
