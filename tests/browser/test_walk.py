"""A short random walk. WALK_STEPS and WALK_SEED in the environment give a longer one, or another."""

import os

from tests.browser.walking import Walk


def test_the_drawing_the_table_and_the_card_agree_after_every_step(tab):
    walk = Walk(tab, int(os.environ.get("WALK_SEED", "0")))
    for _ in range(int(os.environ.get("WALK_STEPS", "40"))):
        walk.step()
