"""Meshes and solvers on bare arrays. Knows no units and no page."""
