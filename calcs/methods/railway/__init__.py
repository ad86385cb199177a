"""Railway track and subgrade, after Li (2020)."""
