"""All of a project's schools at once."""
