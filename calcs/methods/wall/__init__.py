"""Concrete retaining walls."""
