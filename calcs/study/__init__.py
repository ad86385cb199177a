"""Sizing, sweeps, sensitivity and reliability: many runs of one calc."""
