"""A crack deeper than a face is high. A slide through that face never reaches its foot, but meets it part way down."""

from __future__ import annotations

from dataclasses import replace

from calcs.simulation.slope.search.ends import heights_of_faces
from calcs.simulation.slope.section import Section

_MOST_FACES = 2
_SHARES_OF_A_FACE = (0.98, 0.75, 0.5)
_NEARLY = 0.9  # of a face's height: from here on few of its surfaces reach the crack's foot


def with_each_crack(section: Section) -> list[Section]:
    """The section, then copies with the crack cut short, and its water still at the same level."""
    site = section.site
    if not site.crack_depth:
        return [section]
    heights = heights_of_faces(section)
    low = heights[_NEARLY * heights < site.crack_depth][-_MOST_FACES:]
    depths = [share * height for height in low for share in _SHARES_OF_A_FACE if share * height < site.crack_depth]
    dry = site.crack_depth - site.crack_water
    return [section, *(Section(replace(site, crack_depth=each, crack_water=max(each - dry, 0))) for each in depths)]
