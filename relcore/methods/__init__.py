"""The methods, a folder for each family; the table that names them; and what all samplers share.

The words that they use:

- A *sample* is one random draw. An *observation* is one of the independent values that are averaged: a
  sample, or the mean of one shift of Sobol' points. No observation can exceed a sampler's *ceiling*.
- A *batch* is the observations that one worker draws from one seed, and a *tally* is their running moments.
- A *lane* is one of the 64 samples that are stored side by side in a machine word.
- A *decision* is one random choice among *branches*. A branch's *chance* is its true probability, and its
  *share* is the one that it is drawn with. A sample's *weight* is the product of chance over share, and its
  *trace* is its decisions, step by step.
- *Roulette* ends most samples early, and *thinning* drops some of a sweep's states. Both weight the rest up.
- A *level* is a time at which the terminals must still be apart, and a state that keeps them so is a
  *survivor*. A *move* is a random change of a state that keeps its law at a level.
- An *arc* is a link seen from one end, and a *block* is a set of nodes that are joined so far.
- *Open* means not yet decided. A *backup* is a further disjoint route, which bounds an open branch.
- An element's *hazard* is −ln of the chance that it is up. Hazards add up along a path.
"""
