"""Sentences, tables, timetables and charts, as data or HTML."""
