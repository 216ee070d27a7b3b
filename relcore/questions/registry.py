"""Every question, by its key, in the order in which they are offered."""

from relcore.questions.circuits.question import CircuitsQuestion
from relcore.questions.contact.question import ContactQuestion
from relcore.questions.hops.question import HopsQuestion
from relcore.questions.question import Question
from relcore.questions.sites.question import SitesQuestion
from relcore.questions.traffic.question import TrafficQuestion

_ALL: tuple[type[Question], ...] = (
    ContactQuestion,
    SitesQuestion,
    HopsQuestion,
    TrafficQuestion,
    CircuitsQuestion,
)
QUESTIONS = {question.key: question for question in _ALL}
