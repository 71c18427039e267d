"""For teaching: stepping through a run, the slider, the gallery and the contest."""
