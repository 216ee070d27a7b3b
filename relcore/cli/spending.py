"""The options that make a command's budget."""

from dataclasses import dataclass

from relcore.cli import parameters as given
from relcore.cli.job import Job
from relcore.cli.sharing import offers
from relcore.runs.budget import Budget, seed_or_drawn


@dataclass(frozen=True)
class Spending:
    seconds: given.Seconds = None
    seed: given.Seed = None
    workers: given.Workers = None
    scheduler: given.Scheduler = None

    def start(
        self, title: str, precision: float | None = None, usual_seed: int | None = 0
    ) -> tuple[Job, Budget]:
        """With no seed given and a `usual_seed` of None, one is drawn."""
        job = Job(title, self.workers, self.scheduler)
        seed = seed_or_drawn(usual_seed if self.seed is None else self.seed)
        return job, Budget(seconds=self.seconds, precision=precision, seed=seed, control=job.control)


spends = offers("spending", Spending)
