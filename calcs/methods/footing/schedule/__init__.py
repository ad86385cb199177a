"""A schedule: many pads from one table of column loads."""
