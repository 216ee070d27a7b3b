"""What `panel serve relgui/app.py` runs for each visitor."""

from relgui.page import build_page
from relgui.server.room import room_from_environment

build_page(room_from_environment()).servable()
