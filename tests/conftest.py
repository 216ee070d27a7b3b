import re

import pytest
from hypothesis import HealthCheck, settings

# The first example pays for compilation, so deadlines would measure nothing.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# Marked `slow` here, by the start of their ids, so that the rest pass within five minutes on two cores
# with nothing compiled. A single test may also carry the marker itself.
SLOW = (
    r"auto/test_provers.py::test_(bounds_hold|the_samples_of|the_skeletons_samples)",
    r"auto/test_route.py::test_proves_a_tenth",
    r"auto/test_traps.py::test_(a_named_method|importance|auto_proves)",
    r"browser/(?!test_main_jobs.py::test_the_first_screen)",
    r"circuits/test_(maintenance|upper_layer).py",
    r"formats/test_mutations.py",
    r"formats/test_reading.py::test_public_files",
    r"methods/frontier/test_bounds_and_thinning.py::test_(thinning_is_unbiased|bounds_hold)",
    r"methods/frontier/test_exact.py::test_agrees_with_enumeration",
    r"methods/test_battery.py::test_reference_values(?!.*(bridge|triangle|parallel))",
    r"methods/test_battery.py::test_(common|rare|an_untidy|a_value_too_small)",
    r"methods/test_crude.py::test_right_or_untrusted_on_the_references.*dodecahedron",
    r"methods/test_specialisation.py::test_another_process",
    r"methods/test_stopping.py",
    r"methods/users/test_blocks.py",
    r"planning/test_improve.py::test_(both_searches|the_optimum)",
    r"planning/test_length_limits.py",
    r"relgui/test_belonging.py::test_(a_run_that_stopped|a_lesson_inherits)",
    r"relgui/test_lessons.py",
    r"relgui/test_planning.py::test_every_analysis",
    r"relgui/test_steps.py::test_links_stay",
    r"relgui/test_views.py::test_every_view",
    r"runs/test_cluster.py",
    r"runs/test_inspection.py::test_traced_samples",
    r"runs/test_runner.py::test_seed_and_samples",
    r"test_docs.py::test_examples_run.*\[(?!README)",
    r"test_kernel_cache.py::(?!test_a_truncated)",
    r"test_library.py::test_the_example_notebook",
    r"traffic/test_shortfall.py::test_one_demand_on_a_large_grid",
    r"traffic/test_sizing.py::test_a_small_network_gets",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    is_slow = re.compile(f"tests/({'|'.join(SLOW)})").match
    for item in items:
        if is_slow(item.nodeid):
            item.add_marker(pytest.mark.slow)
