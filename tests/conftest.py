from hypothesis import HealthCheck, settings

# The first example pays for compilation, so deadlines would measure nothing.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
