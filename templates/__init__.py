"""Jinja templates and the style sheet, installed as `calcs.templates`."""
