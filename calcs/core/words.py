"""Small changes of spelling."""

from __future__ import annotations

import unicodedata


def capitalised(words: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters alone."""
    return words[:1].upper() + words[1:]


def greek_name(letter: str) -> str:
    """γ is gamma, and Δ is Delta."""
    name = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    return name.capitalize() if letter.isupper() else name
