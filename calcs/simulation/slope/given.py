"""The mass that a given surface cuts out."""

from __future__ import annotations

import numpy as np

from calcs.simulation.slope.cutting import SLICES, Cuts, cut_at_corners
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING
from calcs.simulation.slope.section import Section
from calcs.simulation.slope.site import Factors, NoAnswerError
from calcs.simulation.slope.slices import Slices
from calcs.simulation.slope.surfaces import Surfaces

_ON_THE_GROUND = 0.01  # m: an end that was typed to the centimetre


def mass_of(section: Section, surface: Surfaces) -> Surfaces:
    """The stretch of one surface that lies under the heaviest mass."""
    within = surface.between(*(end.clip(section.xs[0], section.xs[-1]) for end in (surface.start, surface.end)))
    masses = _masses(cut_at_corners(section, within, 10 * SLICES)) if within.end > within.start else []
    if not masses:
        raise NoAnswerError("the surface is outside the section: it does not meet the ground twice.")
    heaviest = max(masses, key=lambda mass: float(Slices(section, mass, Factors()).W.sum()))
    for x in (heaviest.start, heaviest.end):
        lower_side = section.top.at(x, section.interval_of(np.r_[x - SAME_PLACE, x + SAME_PLACE])).min()
        if lower_side - heaviest.level(x[None]).item() > _ON_THE_GROUND:
            way = "leaves by a side" if x.item() in section.xs[[0, -1]] else "ends under the ground"
            raise NoAnswerError(f"the surface is outside the section: it {way} at x = {{{x.item()} m}}.")
    cuts = cut_at_corners(section, heaviest, 10 * SLICES)
    if (sunk := cuts.in_the_firm_base).any():
        place = cuts.x[sunk][0]
        raise NoAnswerError(f"the surface is outside the section: it dips under the firm base at x = {{{place} m}}.")
    return heaviest


def _masses(cuts: Cuts) -> list[Surfaces]:
    """One that thins to a millimetre at a corner of the ground ends there, as a toe circle's does."""
    (left,), (right,), (edges,) = *cuts.depths, cuts.edges
    corners = set(cuts.section.xs.tolist())
    stretches: list[list[float]] = []
    joined = False
    for column in np.flatnonzero(cuts.real[0]):
        if max(left[column], right[column]) <= SAME_PLACE:
            joined = False
            continue
        ends = [edges[column], edges[column + 1]]
        if min(left[column], right[column]) < 0:
            crossing = cuts.crossing(cuts.section.top, *cuts.depths, np.array([0]), np.array([column]))
            ends[int(right[column] < 0)] = crossing.item()
        if joined and left[column] > (TOUCHING if edges[column] in corners else 0):
            stretches[-1][1] = ends[1]
        else:
            stretches.append(ends)
        joined = right[column] > (TOUCHING if edges[column + 1] in corners else 0)
    return [
        cuts.surfaces.between(np.array([start]), np.array([end])) for start, end in stretches if end > start + TOUCHING
    ]
