"""The stability of a slope by slices, and the overall stability of walls."""
