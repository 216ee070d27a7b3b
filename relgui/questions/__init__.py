"""The questions that the page can ask, one folder each."""

from relgui.questions.circuits import CircuitsPage
from relgui.questions.contact import ContactPage
from relgui.questions.hops import HopsPage
from relgui.questions.sites import SitesPage
from relgui.questions.traffic import TrafficPage

QUESTIONS = (
    ContactPage(),
    SitesPage(),
    HopsPage(),
    TrafficPage(),
    CircuitsPage(),
)
