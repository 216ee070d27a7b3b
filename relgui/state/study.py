"""One press of Run: every chosen method at the scenario's ε, and a sweep over ε beside them."""

import math
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from relcore.front.answers import Budget, Question, seed_or_drawn
from relcore.front.runs import DEFAULT_SECONDS, Control, Progress, Result, half_width, needs_no_kernel
from relcore.front.scenarios import InputError, Scenario
from relgui.state.answering import answer, doubts
from relgui.state.jobs import explain
from relgui.state.run_settings import RunSettings

_HISTORY_GROWTH = 1.1  # keeps a few dozen points for each power of ten
_HEAD_START_SECONDS = 1.0
_FIRST_RUN_SAMPLES = 256
_SWEEP = "sweep"
_FEW_SAMPLES, _MANY_SAMPLES = 16, 2000
_DOUBT_OVERTIME, _MOST_OVERTIME = 3, 10
_REPEAT_OVERTIME = 5  # a run that is repeated may meet a slower or busier server
_REPLAY_SECONDS = 4.0
_CURVE_PRECISION = 0.01  # finer than a log axis can show
_STAGES = ("compiling", "working", "waiting")  # the first that any run is in speaks for all


class Point(NamedTuple):
    x: float  # ε, or the factor on every probability
    result: Result


def _shows_variance(result: Result, seconds: float) -> bool:
    """Whether a point of the sweep has had enough. One in doubt gets longer, but not for ever."""
    if doubts(result):
        return result.samples >= _MANY_SAMPLES and result.seconds >= _DOUBT_OVERTIME * seconds
    return result.samples >= _FEW_SAMPLES and result.seconds >= seconds


def _key(method: str, x: float | None = None) -> str:
    return method if x is None else f"{method} at {x!r}"


class Study:
    """Its threads replace values and append to lists but add no keys, so the page may read at any time."""

    def __init__(
        self,
        question: Question,
        scenario: Scenario,
        problem: int,
        settings: RunSettings,
        samples: Mapping[str, int] = {},
    ) -> None:
        """With another study's `samples_taken` and seed, it repeats that study whatever the clock says."""
        self.scenario, self.problem, self._repeated = scenario, problem, samples
        self._question = question
        self.methods = settings.able_methods(scenario)
        self._offered = {name: settings.offered[name] for name in self.methods}
        self.samplers = [name for name in self.methods if self._offered[name].is_sampler]
        # For each chosen method that is left out, why.
        self.skipped = {
            name: settings.why_unable(name, scenario) for name in settings.methods if name not in self.methods
        }
        # Samplers first, so that each has the same marker in every plot.
        self.plotted = sorted(self.methods, key=lambda name: name not in self.samplers)
        self.afresh = settings.afresh
        self.scales = not scenario.depends_on_epsilon
        self.sweep_values = sorted(settings.scales if self.scales else settings.epsilons, reverse=True)
        self._histories: dict[str, list[Result]] = {name: [] for name in self.methods}
        self.latest: dict[str, Result | None] = dict.fromkeys(self.methods)
        self.errors: dict[str, str] = dict.fromkeys(self.methods, "")
        self.sweeps: dict[str, list[Point]] = {name: [] for name in self.methods}
        self.sweep_notes: list[str] = []
        self.revision = 0
        self.seed = seed_or_drawn(settings.seed)  # one, for a link to carry
        self.settings: dict[str, Any] = settings.values() | {"seed": self.seed}
        self._progress: dict[str, Progress | None] = dict.fromkeys([*self.methods, _SWEEP])

    @property
    def results(self) -> list[Result]:
        return [result for result in self.latest.values() if result]

    @property
    def samples_taken(self) -> dict[str, int]:
        """By the key of each sampler's run, and of each of its points in the sweep."""
        results = {_key(result.method): result for result in self.results}
        for name, sweep in self.swept().items():
            results |= {_key(name, x): result for x, result in sweep}
        return {
            key: result.samples
            for key, result in results.items()
            if result.samples and result.method in self.samplers
        }

    def trace(self, method: str) -> list[Result]:
        """A method's results as its samples grew, up to the latest."""
        history, latest = list(self._histories[method]), self.latest[method]
        if latest and latest.samples:
            history = [*(result for result in history if result.samples < latest.samples), latest]
        # Zeros before the first failure are left out, unless they are all that there is.
        return [result for result in history if result.estimate] or history

    def swept(self) -> dict[str, list[Point]]:
        """The sweep so far, which its thread will not change."""
        return {name: list(self.sweeps[name]) for name in self.plotted}

    def rows(self) -> list[dict[str, Any]]:
        """Every result as plain data, the sweep's after the main ones."""
        points = [Point(1.0, result) for result in self.results]
        points += [point for sweep in self.sweeps.values() for point in sweep]
        return [result.to_dict() | ({"scale": x} if self.scales else {}) for x, result in points]

    def perform(self, control: Control) -> "Study":
        self._read_files()
        solvers = [name for name in self.methods if name not in self.samplers]
        threads = [self._begin(name, control) for name in solvers]
        for thread in threads:
            thread.join(_HEAD_START_SECONDS)  # the answer first, the comparisons after
        threads += [self._begin(name, control) for name in self.samplers if not self.errors[name]]
        self._sweep(control)
        for thread in threads:
            thread.join()
        return self

    def _read_files(self) -> None:
        """Once, so that every result of a user's method comes from the same text."""
        for name, method in self._offered.items():
            try:
                self._offered[name] = method.reloaded()
            except InputError as error:
                self._fail(name, error)

    def _fail(self, name: str, error: Exception) -> None:
        self.errors[name] = explain(error)
        self.revision += 1

    def _begin(self, name: str, control: Control) -> threading.Thread:
        thread = threading.Thread(
            target=self._converge, args=(name, control), name=f"relgui-{name}", daemon=True
        )
        thread.start()
        return thread

    def _converge(self, name: str, control: Control) -> None:
        def note(progress: Progress) -> None:
            if progress.result:
                self._record(name, progress.result)
            self._report(name, progress, control)

        note(Progress("working"))
        try:
            request = self._request(name, self.settings["precision"], self.settings["seconds"])
            if self.afresh and name in self.samplers:
                self._double(name, request, control)
            else:
                self._record(name, answer(self.scenario, replace(control, on_progress=note), **request))
        except Exception as error:
            self.latest[name], self._histories[name] = None, []
            self._fail(name, error)
        self._report(name, None, control)

    def _double(self, name: str, request: dict[str, Any], control: Control) -> None:
        """Separate runs, each twice the last. Sobol' points then grow in number, and not only in shifts."""
        most, precision = request["samples"] or math.inf, request["precision"] or 0.0
        allowed = min(request["seconds"] or DEFAULT_SECONDS, control.max_seconds or math.inf)
        samples, spent = _FIRST_RUN_SAMPLES, 0.0

        def note(progress: Progress) -> None:
            self._report(
                name, Progress(progress.stage, min(1.0, max(spent / allowed, samples / most))), control
            )

        while spent < allowed and not control.cancelled:
            asked = {**request, "samples": min(samples, most), "precision": None, "seconds": allowed - spent}
            result = answer(self.scenario, replace(control, on_progress=note), **asked)
            cut_short = result.samples < asked["samples"]
            if not cut_short or not self.latest[name]:
                self._record(name, result)
            if cut_short or samples >= most or (result.trusted and (half_width(result) or 0) < precision):
                return
            samples, spent = 2 * samples, spent + result.seconds

    def _record(self, name: str, result: Result) -> None:
        history = self._histories[name]
        if history and result.samples < history[-1].samples:
            history.clear()  # `auto` has moved on to another method
        if result.samples and (not history or result.samples >= _HISTORY_GROWTH * history[-1].samples):
            history.append(result)
        self.latest[name] = result
        self.revision += 1

    def _sweep(self, control: Control) -> None:
        # Method by method, or all would wait at the first point for the last one to compile.
        points = [(x, name) for name in self.methods for x in self.sweep_values]
        spent = 0.0
        replayed = self._replay(control) if "auto" in self.methods and self.sweep_values else {}
        for number, (x, name) in enumerate(points):
            if control.cancelled:
                break
            if control.max_seconds and spent >= control.max_seconds:
                self._note(f"The sweep was stopped at this server's limit of {control.max_seconds:g} s.")
                break
            if name == "auto" and x in replayed:
                self.sweeps[name].append(Point(x, replayed[x]))
                self.revision += 1
            elif not self.errors[name]:
                spent += self._sweep_point(x, name, number / len(points), control)
        self._report(_SWEEP, None, control)

    def _replay(self, control: Control) -> dict[float, Result]:
        """Return the points that one recorded structure gives exactly."""
        from relcore.front.analyses import replay_points

        if needs_no_kernel(self.scenario):  # then a first Run would only wait for the replay to compile
            return {}

        def note(progress: Progress) -> None:
            self._report(_SWEEP, Progress(progress.stage, 0.0), control)

        variants = {}
        for x in self.sweep_values:
            with suppress(InputError):  # its own run says why it is left out
                variants[x] = self._at(x).probabilities
        budget = Budget(seconds=_REPLAY_SECONDS, seed=self.seed, control=replace(control, on_progress=note))
        return replay_points(self._question, self.scenario, variants, self.scales, budget)

    def _at(self, x: float) -> Scenario:
        return self.scenario.scaled(x) if self.scales else self.scenario.at(x)

    def _sweep_point(self, x: float, name: str, done: float, control: Control) -> float:
        """Return the seconds that it took. A sampler stops once it has a variance to show."""
        seconds, is_sampler = self.settings["point_seconds"], name in self.samplers

        def note(progress: Progress) -> None:
            self._report(_SWEEP, Progress(progress.stage, done), control)
            is_timed = is_sampler and _key(name, x) not in self._repeated
            if control.cancelled or (
                is_timed and progress.result and _shows_variance(progress.result, seconds)
            ):
                own.cancel()

        caps: dict[str, Any] = {"max_seconds": control.max_seconds, "max_memory_gb": control.max_memory_gb}
        own = Control(workers=control.workers, executor=control.executor, on_progress=note, **caps)
        request = self._request(name, None if is_sampler else _CURVE_PRECISION, _MOST_OVERTIME * seconds, x)
        try:
            result = answer(self._at(x), own, **request)
        except InputError as error:
            if str(error) != self.errors[name]:
                self._note(f"Left out at {x:g}: {error}")
        except Exception as error:
            self._note(f"{name}: {explain(error)}")
        else:
            if not control.cancelled:
                self.sweeps[name].append(Point(x, result))
                self.revision += 1
            return result.seconds
        return 0.0

    def _note(self, text: str) -> None:
        if text not in self.sweep_notes:
            self.sweep_notes.append(text)
            self.revision += 1

    def _request(
        self, name: str, precision: float | None, seconds: float | None, x: float | None = None
    ) -> dict[str, Any]:
        shared = {key: self.settings[key] for key in ("samples", "seed")}
        if samples := self._repeated.get(_key(name, x)):
            shared["samples"] = samples
            seconds = _REPEAT_OVERTIME * max(seconds or 0, DEFAULT_SECONDS)
        options = self.settings["options"].get(name, {})
        shared["method"] = self._offered[name]
        return {"precision": precision, "seconds": seconds, "options": options, **shared}

    def _report(self, name: str, progress: Progress | None, control: Control) -> None:
        self._progress[name] = progress
        active = [progress for progress in self._progress.values() if progress]
        if active and control.on_progress:
            stage = min((progress.stage for progress in active), key=_STAGES.index)
            control.on_progress(Progress(stage, min(progress.fraction or 0.0 for progress in active)))
