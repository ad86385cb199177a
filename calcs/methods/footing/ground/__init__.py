"""The ground under a footing: its keys, its layers and its settlement."""
