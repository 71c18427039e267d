"""The approximation algorithms for trees, from the thesis's Chapter 3."""
