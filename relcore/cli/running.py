"""The options of the commands that run methods."""

from collections.abc import Sequence
from dataclasses import dataclass

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.sharing import offers
from relcore.errors import InputError, quoted
from relcore.methods.users.method import UserMethod, methods_typed
from relcore.runs.request import Request


@dataclass(frozen=True)
class Running:
    option: given.MethodOptions = None
    samples: given.Samples = None
    precision: given.Precision = None
    seconds: given.Seconds = None
    seed: given.Seed = None
    workers: given.Workers = None
    scheduler: given.Scheduler = None

    def job(self, title: str) -> Job:
        return Job(title, self.workers, self.scheduler)

    def requests(self, typed: Sequence[str]) -> list[Request]:
        """One for each method, with those of the options that it has."""
        methods = methods_typed(typed)
        for method in methods:
            if isinstance(method, UserMethod):  # now, so that its imports cost no run its seconds
                method.source.load(method.name)
        values = given.split_assignments(self.option, "--option")
        known = {method.name: [option.name for option in method.options] for method in methods}
        offered = list(dict.fromkeys(option for own in known.values() for option in own))
        for option in values:
            if option not in offered:
                raise InputError(
                    f"There is no option {quoted(option)} for {' or '.join(known)}. "
                    f"Choose from: {', '.join(offered)}."
                )
        return [
            Request.of(
                method,
                samples=self.samples,
                precision=self.precision,
                seconds=self.seconds,
                seed=self.seed,
                options={key: values[key] for key in known[method.name] if key in values},
            )
            for method in methods
        ]


runs_methods = offers("running", Running)
