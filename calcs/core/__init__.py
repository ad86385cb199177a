"""Units, formulas, sheets and their evaluation. Knows no soil and no page."""
