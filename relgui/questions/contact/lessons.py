"""The lessons: a network, what to run on it, and what to say. Every figure is computed as it is shown."""

from collections.abc import Callable
from dataclasses import replace

from relcore.front.scenarios import Scenario, catalogue
from relgui.state.question import Lesson
from relgui.state.run_settings import lesson_settings


def _network(name: str, epsilon: float) -> Callable[[], Scenario]:
    return lambda: catalogue.open_entry(name).at(epsilon)


LESSONS = (
    Lesson(
        "rare-events",
        "Why standard Monte Carlo fails",
        "The rarer the failure, the less plain sampling sees.",
        "Each link fails with probability ε, and `crude` gets ten million samples at each ε. When ε falls "
        "tenfold, its relative error (RE) grows tenfold: the same precision takes a hundred times the "
        "samples. Then the curve ends, for no sample fails at all.",
        "Add `paths` under Methods and press Run. Its curve is flat.",
        _network("bridge", 1e-6),
        "error",
        lesson_settings("crude", 10**7, (0.1, 0.03, 0.01, 3e-3, 1e-3, 5e-4, 1e-4, 1e-5, 1e-6)),
    ),
    Lesson(
        "relative-error",
        "Bounded and vanishing relative error",
        "Three ways to behave as failures get rarer.",
        "Read from left to right, as failures get rarer. The error of `crude` grows until it sees nothing. "
        "That of `paths` levels off: it is bounded, and rarity costs nothing more. That of `zva` vanishes: "
        "the rarer the failure, the better each sample.",
        "Switch to WNRV, which also counts the time that a sample takes. Then add `azvrd` and press Run.",
        _network("dodecahedron", 1e-3),
        "error",
        lesson_settings("crude paths zva", 100_000, (0.2, 0.1, 0.05, 0.01, 3e-3, 1e-3, 3e-4)),
    ),
    Lesson(
        "false-confidence",
        "A narrow interval that is wrong",
        "rvr is sure of itself on Arpanet, and brd mends it.",
        "`rvr` has no visible band, yet lies far below the exact line. Most of the answer is in branches "
        "that it almost never takes, so its samples all agree. Its points are hollow because they break a "
        "certain bound. `brd` takes every branch equally often: its band is wider, and it is right.",
        "Set ε to 0.001 and press Run. Now `rvr` meets the rare branches, and jumps when it does.",
        _network("arpanet", 1e-10),
        "convergence",
        lesson_settings("rvr brd", 50_000),
    ),
    Lesson(
        "unequal-links",
        "Unequal links break paths",
        "A guarantee that needs equal probabilities.",
        "These links fail with different powers of ε. `paths` breaks a link on each of two paths, but the "
        "likeliest way to do so leaves the terminals joined. Ever more samples are wasted, and its error "
        "grows. `paths-zva` picks the broken links by the cuts that they lead to, and its error vanishes.",
        "Select all links, type eps as their Link failure, and press Run. Now `paths` is bounded.",
        _network("uneven-bridge", 0.01),
        "error",
        lesson_settings("paths paths-zva", 2_000_000, (0.2, 0.1, 0.05, 0.02, 0.01, 0.005)),
    ),
    Lesson(
        "sobol",
        "Sobol' points converge faster",
        "Evenly spread points beat the square-root law.",
        "Each point is a fresh run with twice the samples of the last. With random numbers, `paths` has a "
        "slope near −0.5: a tenth of the width takes a hundred times the samples. `paths-rqmc` is the same "
        "method on evenly spread Sobol' points. Its line is steeper, so its lead keeps growing.",
        "Switch to Estimate to see the two bands. Then draw a few more nodes and links, and press Run.",
        _network("bridge", 0.01),
        "convergence",
        lesson_settings("paths paths-rqmc", 2**19, afresh=True, plotted="width"),
    ),
    Lesson(
        "shared-duct",
        "A shared duct undoes redundancy",
        "One shock cuts both routes, and splitting still finds it.",
        "Two routes should fail together about as rarely as ε². But both cross the river in one duct, the "
        "halo on the canvas, and the answer is just the duct's own ε/10. `crude` sees no failure at all. "
        "`gs` climbs to it through levels of ever rarer states, and closes in on the exact line.",
        "Open Splitting, under Learn. Then delete the duct under Network, in Shocks.",
        _network("shared-duct", 1e-8),
        "convergence",
        lesson_settings("crude gs", 10_000),
    ),
    Lesson(
        "skeleton",
        "A skeleton proves the answer",
        "Two certain bounds close in, with no luck involved.",
        "Leaving links out can only make things worse, so a thin part of the grid, solved exactly, is a "
        "certain upper bound. Making links perfect can only make things better: that is a lower bound. The "
        "skeleton grows bypasses where it fails, until the two meet with much of the grid unused.",
        "Slide ε to 0.1: more failures matter, so it needs more links. Then run `skeleton` under Methods.",
        lambda: replace(catalogue.open_entry("grid-12").at(0.01, ["39", "104"]), description=""),
        "skeleton",
        lesson_settings("skeleton", 100_000),
    ),
)
