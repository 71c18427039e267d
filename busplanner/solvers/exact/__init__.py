"""`exact`: the optimum of small cases, with its proof."""
