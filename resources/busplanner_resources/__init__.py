"""Templates and icons."""
