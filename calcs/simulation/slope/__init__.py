"""Limit equilibrium by slices, on arrays of trials and slices. Every mass here slides to the left."""
