"""A wall's section, pressures and failure surfaces."""
