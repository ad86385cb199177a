"""Reinforced earth walls."""
