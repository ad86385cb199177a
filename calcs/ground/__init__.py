"""Readers of site data."""
