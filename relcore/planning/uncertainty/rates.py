"""The probabilities that the uncertain classes give their members."""

import math
from statistics import NormalDist

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from relcore.model import Scenario
from relcore.model.network import Floats
from relcore.questions.question import Question

TAIL = 0.05  # the range leaves out this much on each side
AT_TAIL = NormalDist().inv_cdf(1 - TAIL)


class UncertainRates:
    """A *draw* has a standard normal number for each uncertain class. At 0 its rate is as given."""

    def __init__(self, question: Question, scenario: Scenario) -> None:
        self._failure = np.array(question.probabilities(scenario))
        names = [scenario.class_of(part) for part in question.parts(scenario)]
        in_doubt = {name for name, chance in zip(names, self._failure, strict=True) if 0 < chance < 1}
        self.classes = [one for one in scenario.classes if one.is_uncertain and one.id in in_doubt]
        place = {one.id: at for at, one in enumerate(self.classes)}
        self._class_of = np.array([place.get(name or "", -1) for name in names], np.intp)
        self._log_spread = np.array([math.log(one.spread or 1) / AT_TAIL for one in self.classes])

    def failure(self, draws: Floats) -> Floats:
        """Return each element's probability, by draw."""
        factors = np.column_stack((np.exp(draws * self._log_spread), np.ones(len(draws))))
        raised = self._failure * factors[:, self._class_of]
        return raised / ((1 - self._failure) + raised)

    def draws(self, count: int, seed: int) -> Floats:
        """Return Sobol' points, of which any first part is evenly spread too."""
        points = qmc.Sobol(len(self.classes), seed=seed).random_base2(math.ceil(math.log2(count)))
        return np.asarray(ndtri(points[:count].clip(1e-12, 1 - 1e-12)))

    @property
    def alone_at_tails(self) -> Floats:
        """The draw with every rate as given, and then each class at its low and its high percentile."""
        each = np.kron(np.eye(len(self.classes)), [[-AT_TAIL], [AT_TAIL]])
        return np.vstack((np.zeros(len(self.classes)), each))

    @property
    def all_high(self) -> Floats:
        """One draw that is about as bad as the answer's own high percentile."""
        return np.full((1, len(self.classes)), AT_TAIL / math.sqrt(len(self.classes)))
