"""One visitor's page."""

import warnings
from typing import Any

import panel as pn
import panel_material_ui as pmui
from panel.util import edit_readonly

from relcore import catalogue
from relgui.editor.canvas import Canvas
from relgui.editor.inspector import Inspector
from relgui.parts.answer import Answer
from relgui.parts.browser import Browser
from relgui.parts.dialogs import Dialogs
from relgui.parts.header import Header
from relgui.parts.lessons import LessonCard
from relgui.parts.run_bar import RunBar
from relgui.parts.stepper import Stepper  # noqa: F401  (a browser learns of components as it connects)
from relgui.parts.widgets import CARD, SHRINKS, column, paragraph, text
from relgui.resources import FOLDER
from relgui.server.hosts import is_welcome
from relgui.server.room import Room
from relgui.state.workspace import Workspace
from relgui.theme import MATERIAL
from relgui.views.host import ViewHost

# The Material theme restyles tables in the browser, which harmlessly sends their style sheets back.
warnings.filterwarnings("ignore", "reference already known")

_FRAME = {
    # This exact pair keeps the Material page from recolouring the header's buttons for a dark bar.
    ".MuiAppBar-root": {"bgcolor": "primary.contrastText", "color": "primary.main"},
    "& header.header": {"bgcolor": "background.default", "color": "text.primary", "boxShadow": "none"},
    "& .MuiToolbar-root": {"minHeight": "50px", "px": "16px"},
    "& .header .title": {"color": "text.primary", "fontSize": "18px", "fontWeight": 700, "ml": "-6px"},
    "& .logo": {"height": "28px !important"},
    "& main": {"bgcolor": "background.default"},
}


def build_page(room: Room) -> Any:
    pn.extension("tabulator")
    context = pn.state.curdoc and pn.state.curdoc.session_context
    # Under `panel serve` the first request comes before the guard on the routes is up.
    if context and context.request and not is_welcome(context.request, room.settings.allowed_hosts):
        pn.state.curdoc.title = "Refused"
        return text(paragraph("This server does not answer to that host name."))
    workspace = Workspace(room, room.opening or catalogue.open_entry("dodecahedron"))
    dialogs, browser = Dialogs(), Browser(workspace)
    pn.state.onload(lambda: setattr(browser, "recalling", True))
    if context:
        pn.state.on_session_destroyed(lambda _context: workspace.close())
    page = pmui.Page(
        title="relgui",
        logo=FOLDER / "logo.svg",
        favicon=FOLDER / "logo.svg",
        site_url="",
        header=[Header(workspace, dialogs), dialogs, browser],
        main=[_body(workspace, dialogs)],
        theme_config=MATERIAL,
        busy_indicator=None,
        sx=_FRAME,
    )
    # Left tied to Panel's one global flag, every visitor's page is updated twice for anyone's click.
    with edit_readonly(page):
        page.busy = False
    return page


def _body(workspace: Workspace, dialogs: Dialogs) -> pn.Row:
    canvas = Canvas(workspace, sizing_mode="stretch_both", margin=0, styles=SHRINKS)
    editor = column(canvas, Inspector(workspace), styles=CARD)
    network = column(LessonCard(workspace), editor, styles={"flex": "11 1 0"})
    answer = column(
        RunBar(workspace, dialogs),
        Answer(workspace),
        sizing_mode="stretch_width",
        styles=CARD | {"flex": "none"},
        margin=(0, 0, 10, 0),
    )
    results = column(answer, ViewHost(workspace), styles={"flex": "10 1 0"})
    styles = {"gap": "10px", "padding": "0 10px 10px", "min-height": "0", "min-width": "1000px"}
    return pn.Row(network, results, sizing_mode="stretch_both", margin=0, styles=styles)
