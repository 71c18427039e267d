"""The compiled loops of the pricing."""
