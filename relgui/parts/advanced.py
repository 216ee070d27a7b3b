"""The stop rules and, where methods are compared, the sweep and each chosen method's own options."""

from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
import panel_material_ui as pmui

from relcore.front.runs import Option, number_text
from relcore.front.scenarios import parse_count, parse_seconds, parse_share
from relgui.state.run_settings import checked_setting
from relgui.state.workspace import Workspace
from relgui.theme import method_colour
from relgui.widgets.basic import Field, dialog, dot, paragraph, row, text, wrapping_row
from relgui.wording import bold

_WIDE = {"sizing_mode": "stretch_width", "min_width": 110}


def parse_sweep(typed: str) -> list[float]:
    """Values parted by spaces or semicolons, or by commas that cannot be decimal ones."""
    words = [word.strip(",") for word in typed.replace(";", " ").split()]
    pieces = [piece for word in words for piece in (word.split(",") if _is_list(word) else [word]) if piece]
    return [parse_share(piece) for piece in pieces]


def _is_list(word: str) -> bool:
    return word.count(",") > 1 or "." in word or "e" in word.lower().partition(",")[0]


def advanced_dialog(workspace: Workspace) -> pmui.Dialog:
    compares, settings = workspace.compares_methods, workspace.run_settings
    stop_rules = [
        _setting(workspace, "Precision", "precision", parse_share, lambda share: f"{100 * share:g}%"),
        _setting(workspace, "Seconds", "seconds", parse_seconds),
        *(
            [_setting(workspace, "Samples", "samples", partial(parse_count, unit="samples"), str)]
            if compares
            else []
        ),
        _setting(workspace, "Seed", "seed", parse_count, str),
    ]
    parts = [
        _heading("When a run stops", "At the first of these. Leave one blank to ignore it."),
        wrapping_row(*stop_rules),
    ]
    if compares:
        label = "Start afresh at each doubling of the samples, to compare rates of convergence"
        afresh = pmui.Checkbox(label=label, value=settings.afresh, size="small", margin=(0, 5), **_WIDE)
        afresh.param.watch(lambda event: setattr(settings, "afresh", event.new), "value")
        parts += [afresh, *_sweep(workspace)]
        for method in (name for name in settings.methods if name in settings.offered):
            parts.append(text(f"<p>{dot(method_colour(method))} {bold(method)}</p>", margin=(12, 6, 3, 6)))
            parts += [
                row(_option(workspace, method, option), text(paragraph(option.help, "quiet"), align="center"))
                for option in settings.offered[method].options
            ]
    return dialog("Advanced", *parts, width="sm", done=True)


def _setting(
    workspace: Workspace,
    label: str,
    name: str,
    parse: Callable[[str], Any],
    show: Callable[[Any], str] = "{:g}".format,
) -> Field:
    def read() -> str:
        value = getattr(workspace.run_settings, name)
        return "" if value is None else show(value)

    def write(typed: str) -> None:
        is_ignored = not typed.strip() and workspace.run_settings.param[name].allow_None
        setattr(
            workspace.run_settings, name, checked_setting(name, None if is_ignored else parse(typed), label)
        )

    return Field(workspace, label, read, write, **_WIDE)


def _sweep(workspace: Workspace) -> list[Any]:
    has_epsilon = workspace.scenario.depends_on_epsilon
    label, name = ("Values of ε", "epsilons") if has_epsilon else ("Factors on every probability", "scales")
    values = _setting(
        workspace, label, name, parse_sweep, lambda sweep: "  ".join(number_text(x, 6) for x in sweep)
    )
    seconds = _setting(workspace, "Seconds a point", "point_seconds", parse_seconds)
    seconds.widget.param.update(sizing_mode="fixed", width=132)
    return [
        _heading("The sweep", "Run also tries each method at these values. Blank for none."),
        row(values, seconds),
    ]


def _option(workspace: Workspace, method: str, option: Option) -> Any:
    settings = workspace.run_settings

    def current() -> Any:
        return settings.options.get(method, {}).get(option.name, option.default)

    def store(given: Any) -> None:
        own = {**settings.options.get(method, {}), option.name: option.check(given)}
        settings.options = {**settings.options, method: own}

    if option.kind not in ("switch", "choice"):
        hint = "1,4; 2,5" if option.kind == "link sets" else "automatic"
        return Field(
            workspace, option.name, lambda: _option_text(current()), store, width=150, placeholder=hint
        )
    look = {"label": option.name, "value": current(), "width": 150, "size": "small", "align": "center"}
    if option.kind == "switch":
        widget = pmui.Checkbox(margin=(0, 5), **look)
    else:
        widget = pmui.Select(options=list(option.choices), margin=(8, 5), **look)
    widget.param.watch(lambda event: store(event.new), "value")
    return widget


def _heading(title: str, advice: str) -> pn.pane.HTML:
    return text(f'<p><b>{title}</b>&ensp;<span class="quiet">{advice}</span></p>', margin=(8, 6, 4, 6))


def _option_text(value: Any) -> str:
    if isinstance(value, tuple):
        return "; ".join(",".join(links) for links in value)
    return "" if value is None else str(value)
