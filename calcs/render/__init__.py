"""Results to text, HTML and PDF. Computes nothing."""
