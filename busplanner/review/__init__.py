"""The checks before solving, and the changes that put right what they find."""
