"""The concrete of a footing, to EN 1992-1-1:2004 or ACI 318-19."""
