"""The questions that the page can ask, one folder each. The first is the one that it asks at first."""

from relgui.questions.contact import ContactPage
from relgui.questions.hops import HopsPage
from relgui.questions.sites import SitesPage
from relgui.questions.traffic import TrafficPage

QUESTIONS = (
    ContactPage(),
    SitesPage(),
    HopsPage(),
    TrafficPage(),
)
