"""Where trial surfaces first meet the ground. A place is its distance along the ground, so it may be on a vertical face."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calcs.simulation.slope import lines
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING, Array
from calcs.simulation.slope.section import Section

SHORTEST = 0.02  # m, from exit to entry

_MOST_CORNERS, _MOST_MARKS = 40, 24
# Round a face or a load: in its heights before its start and beyond its end, and in shares of its own length.
_BEFORE, _BEYOND = np.array([2, 1, 0.4, 0]), np.array([0, 0.2, 0.5, 1, 2])
_EXITS_ON_IT, _ENTRIES_ON_IT = np.array([0.3, 0.6]), np.array([0.4])


class Ends(NamedTuple):
    exits: Array
    entries: Array
    marks: Array  # where the factor may have a kink: corners, outcrops, shores and the ends of loads


def first_ends(section: Section) -> Ends:
    corners = lines.main_corners(section.ground, _MOST_CORNERS)
    marks = lines.distinct(np.r_[section.distances[corners], _other_marks(section)])
    some = marks[np.linspace(0, len(marks) - 1, min(len(marks), _MOST_MARKS)).round().astype(int)]
    places = lines.distinct(np.r_[some, np.linspace(0, section.distances[-1], 8 if section.plain else 21)])
    groups = [(places, places)]
    for start, end, size in _features(section, corners, some):
        exits = np.r_[start - size * _BEFORE, start + (end - start) * _EXITS_ON_IT]
        groups.append((exits, np.r_[end + size * _BEYOND, start + (end - start) * _ENTRIES_ON_IT]))
    pairs = np.concatenate([(exits[:, None] + 1j * entries).ravel() for exits, entries in groups])
    pairs = np.unique(pairs.real.clip(0, places[-1]) + 1j * pairs.imag.clip(0, places[-1]))
    pairs = pairs[pairs.imag > pairs.real + SHORTEST]
    pairs = pairs[_may_be_driven(section, pairs.real, pairs.imag)]
    return Ends(pairs.real, pairs.imag, marks)


def _other_marks(section: Section) -> Array:
    others = section.levels[1:] if section.water_levels is None else [*section.levels[1:], section.water_levels]
    found = [section.distance_to(np.array([x for load in section.site.loads for x in (load.start, load.end)]))]
    ground, xs = section.levels[0], section.xs
    for levels in others:
        buried = (ground - levels).max(0) > TOUCHING
        found.append(section.distance_to(xs[1:-1][buried[1:] != buried[:-1]]))
        for at in np.flatnonzero(ground[0, 1:] > ground[1, :-1] + TOUCHING):  # an outcrop in a vertical face
            foot, level, top = ground[1, at], levels[0, at + 1], ground[0, at + 1]
            if foot < level < top:
                found.append(section.distance_to(xs[at + 1 : at + 2] - SAME_PLACE) + level - foot)
    return np.concatenate(found)


def _faces(levels: Array) -> list[tuple[int, int]]:
    """The corners at the foot and the crest of each rising face, and of each run of them."""
    rising = np.diff(levels) > TOUCHING
    faces = {(int(at), int(at) + 1) for at in np.flatnonzero(rising)}
    changes = np.flatnonzero(np.diff(rising, prepend=False, append=False))
    return sorted(faces | {*zip(changes[::2], changes[1::2], strict=True)})


def heights_of_faces(section: Section) -> Array:
    """Falling either way, the least first."""
    levels = section.ground[lines.main_corners(section.ground, _MOST_CORNERS), 1]
    return lines.distinct(
        np.array([way[crest] - way[foot] for way in (levels, -levels) for foot, crest in _faces(way)])
    )


def _features(section: Section, corners: lines.Indices, marks: Array) -> Iterator[tuple[float, float, float]]:
    """The start, end and size of each face, each run of faces, the part of it above each mark, each load and any structure."""
    distances, levels, site = section.distances[corners], section.ground[corners, 1], section.site
    for foot, crest in _faces(levels):
        yield distances[foot], distances[crest], max(levels[crest] - levels[foot], site.min_depth)
        for mark in marks[(marks > distances[foot]) & (marks < distances[crest])] if crest == foot + 1 else ():
            yield mark, distances[crest], max(levels[crest] - float(section.on_ground(mark)[1]), site.min_depth)
    if site.structure is not None:
        start, end = section.distance_to(np.sort(site.structure[:, 0])[[0, -1]] + [-SAME_PLACE, SAME_PLACE])
        yield start, end, (end - start) / 2
        return
    for load in site.loads:
        start, end = section.distance_to(np.array([load.start, load.end]))
        yield start, end, max(end - start, 2 * site.min_depth, 0.1)


def _may_be_driven(section: Section, exits: Array, entries: Array) -> lines.Mask:
    """Under its own weight alone, nothing slides towards ground that is higher than all of it."""
    site = section.site
    if site.loads or site.k_h or site.water is not None or site.crack_water:
        return np.ones(len(exits), bool)
    at_exit, at_entry = (section.on_ground(each)[1] for each in (exits, entries))
    between = (section.distances > exits[:, None]) & (section.distances < entries[:, None])
    crest = np.where(between, section.ground[:, 1], -np.inf).max(1, initial=-np.inf)
    return np.asarray(np.maximum(crest, at_entry) > at_exit + SAME_PLACE)
