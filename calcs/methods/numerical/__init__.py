"""Limit analysis and finite elements, as methods and as cross-checks on the formulas."""
