"""The slow work behind the window's commands. It runs in a worker and touches no widget."""
