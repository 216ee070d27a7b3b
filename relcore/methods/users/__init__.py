"""A user's own estimator: `function(network, count, rng)`, run and judged like any other method."""
