"""One visitor's page."""

import warnings
from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.util import edit_readonly

from relcore.front.scenarios import catalogue
from relgui.editor.canvas import Canvas
from relgui.editor.inspector import Inspector
from relgui.parts.answer import AnswerCard
from relgui.parts.browser import Browser
from relgui.parts.dialogs import Dialogs
from relgui.parts.header import Header
from relgui.parts.keeper import Keeper
from relgui.parts.lessons import LessonCard
from relgui.questions import QUESTIONS
from relgui.resources import FOLDER, style
from relgui.server.hosts import is_welcome
from relgui.server.loading import import_on_a_thread
from relgui.server.room import Room
from relgui.state.workspace import Workspace
from relgui.theme import MATERIAL
from relgui.views.host import ViewHost
from relgui.widgets import parts_table, stepper, timeline  # noqa: F401  (a browser learns of them at once)
from relgui.widgets.basic import SHRINKS, column, paragraph, text

# The Material theme restyles plots in the browser, which harmlessly sends their style sheets back.
warnings.filterwarnings("ignore", "reference already known")

_FRAME = {
    # This exact pair keeps the Material page from recolouring the header's buttons for a dark bar.
    ".MuiAppBar-root": {"bgcolor": "primary.contrastText", "color": "primary.main"},
    "& header.header": {"bgcolor": "background.default", "color": "text.primary", "boxShadow": "none"},
    "& .MuiToolbar-root": {"minHeight": "50px", "px": "16px"},
    "& .header .title": {"color": "text.primary", "fontSize": "18px", "fontWeight": 700, "ml": "-6px"},
    "& .logo": {"height": "28px !important"},
    "& main": {"bgcolor": "background.default"},
    "@media (max-width: 700px)": {
        "& .header .title": {"display": "none"},
        "& .MuiToolbar-root": {"px": "10px"},
    },
}


def build_page(room: Room) -> Any:
    pn.extension()
    context = pn.state.curdoc and pn.state.curdoc.session_context
    # Under `panel serve` the first request comes before the guard on the routes is up.
    if context and context.request and not is_welcome(context.request, room.settings.allowed_hosts):
        pn.state.curdoc.title = "Refused"
        return text(paragraph("This server does not answer to that host name."))
    workspace = Workspace(room, room.opening or catalogue.open_entry("dodecahedron"), QUESTIONS)
    dialogs, keeper = Dialogs(workspace), Keeper(workspace, opens_latest=room.opening is None)
    pn.state.onload(lambda: setattr(keeper, "recalling", True))
    if context:
        pn.state.on_session_destroyed(lambda _context: workspace.close())
    _import_the_rest_after_the_first_answer(workspace)
    page = pmui.Page(
        title="relgui",
        logo=FOLDER / "logo.svg",
        favicon=FOLDER / "logo.svg",
        site_url="",
        header=[Header(workspace, dialogs, keeper), dialogs, keeper, Browser(workspace)],
        main=[_body(workspace, dialogs)],
        theme_config=MATERIAL,
        busy_indicator=None,
        sx=_FRAME,
    )
    # Left tied to Panel's one global flag, every visitor's page is updated twice for anyone's click.
    with edit_readonly(page):
        page.busy = False
    return page


def _import_the_rest_after_the_first_answer(workspace: Workspace) -> None:
    def begin(_event: object) -> None:
        if workspace.answers:
            workspace.param.unwatch(watcher)
            import_on_a_thread("relgui.plots.layers", "relcore.front.analyses")  # HoloViews, and Numba

    watcher = workspace.param.watch(begin, "answers")


def _body(workspace: Workspace, dialogs: Dialogs) -> pn.Column:
    """assets/css/layout.css places the four cards, by the width of the screen."""

    def card(name: str, *parts: Any) -> pn.Column:
        return column(*parts, css_classes=["card", name], stylesheets=[style("layout")])

    canvas = Canvas(workspace, sizing_mode="stretch_both", margin=0, styles=SHRINKS)
    inspector = Inspector(workspace)
    cards = {"canvas": card("canvas-card", canvas, inspector), "view": card("view-card", ViewHost(workspace))}
    answer = card("answer-card", AnswerCard(workspace, dialogs))
    left = column(LessonCard(workspace), cards["canvas"], css_classes=["half"], stylesheets=[style("layout")])
    right = column(answer, cards["view"], css_classes=["half"], stylesheets=[style("layout")])

    def enlarge(_event: object) -> None:
        inspector.visible = not workspace.enlarged
        for name, each in cards.items():
            each.css_classes = each.css_classes[:2] + ["enlarged"] * (workspace.enlarged == name)

    workspace.param.watch(enlarge, "enlarged")
    return column(left, right, css_classes=["desk"], stylesheets=[style("layout")])
