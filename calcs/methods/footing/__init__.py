"""Spread footings: the ground under them, their concrete, and schedules of them."""
