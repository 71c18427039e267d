"""The `busplanner` command. It imports Qt only to open the window or to draw."""
