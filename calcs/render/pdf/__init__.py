"""The report as PDF/A-3: WeasyPrint lays the pages out, and the mathematics and figures are painted into them."""
