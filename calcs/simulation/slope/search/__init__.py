"""Looking for the least surface: circles, blocks along a bottom, and bowls."""
