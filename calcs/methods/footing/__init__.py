"""Spread footings to Eurocode 7."""
