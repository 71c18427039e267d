"""Plain frozen data, and the evaluator that turns a plan into figures."""
