"""The one reading layer for tables, from bytes to rows under a header, and what cells hold."""
