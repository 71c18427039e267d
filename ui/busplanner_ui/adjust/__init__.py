"""Adjusting the plan on show: its commands, its dialogs, and dragging stops."""
