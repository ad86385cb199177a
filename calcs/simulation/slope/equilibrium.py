"""The factor of safety of each trial, by four theories. It is NaN where there is no root, or nothing drives."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from calcs.simulation.slope.lines import Array, Indices
from calcs.simulation.slope.slices import Slices
from calcs.simulation.slope.surfaces import Arcs

Theory = Literal["bishop", "ordinary", "spencer", "morgenstern_price"]

_LEAST, _GREATEST = 1e-4, 1e4  # factors beyond these are no answer
_STEEPEST = 10.0  # λ
_ITERATIONS = 16
_NUDGE = 1e-6


class Solution(NamedTuple):
    F: Array
    ratio: Array  # λ; NaN for a theory that has none


def solve(slices: Slices, theory: Theory) -> Solution:
    with np.errstate(all="ignore"):
        if theory in ("spencer", "morgenstern_price"):
            return _with_interslice_forces(slices, theory)
        F = _bishop(slices) if theory == "bishop" else _ordinary(slices)
    return Solution(F, np.full(len(F), np.nan))


def interslice_forces(slices: Slices, theory: Theory, solution: Solution) -> tuple[Array, Array]:
    """E and X at every edge. On a plane that has no λ there are none."""
    terms = _Terms.of(slices, theory)
    with np.errstate(all="ignore"):
        E = np.nan_to_num(terms.thrusts(solution.F[:, None], solution.ratio[:, None])[0])
    E = np.hstack([np.zeros((len(E), 1)), E])
    return E, np.nan_to_num(solution.ratio[:, None]) * terms.shape * E


def _if_driven(slices: Slices, driving: Array) -> Array:
    return np.where(driving > 1e-9 * slices.V.sum(1), driving, np.nan)


def _driving_moment(slices: Slices) -> Array:
    arcs, terms = slices.cuts.surfaces, slices.V * slices.sin
    assert isinstance(arcs, Arcs)
    if np.ndim(slices.H):
        terms += (slices.H * (arcs.y_c[:, None] - slices.cuts.y) - slices.M) / arcs.radius[:, None]
    return _if_driven(slices, terms.sum(1))


def _ordinary(s: Slices) -> Array:
    length = s.b / s.cos
    normal = np.maximum(s.V * s.cos - s.H * s.sin - s.u * length, 0)
    return np.asarray((s.c * length + normal * s.tan_phi).sum(1) / _driving_moment(s))


def _strength(s: Slices) -> Array:
    return np.asarray(s.c * s.b + (s.V - s.u * s.b) * s.tan_phi)


def _bishop(s: Slices) -> Array:
    return _root(_strength(s) / s.cos, s.tan_alpha * s.tan_phi, _driving_moment(s))


def _without_shear(s: Slices) -> Array:
    """Of the forces alone, with λ = 0."""
    driving = _if_driven(s, (s.V * s.tan_alpha + s.H).sum(1))
    return _root(_strength(s) / s.cos**2, s.tan_alpha * s.tan_phi, driving)


def _root(strength: Array, shift: Array, driving: Array) -> Array:
    """Of Σ strength / (F + shift) = driving, above the last pole. The sum's inverse is nearly straight."""
    pole = np.maximum(-shift.min(1), 0)
    F = pole + strength.sum(1) / driving
    for _ in range(_ITERATIONS):
        inverse = 1 / (F[:, None] + shift)
        terms = strength * inverse
        total = terms.sum(1)
        step = total * (total / driving - 1) / np.einsum("ij,ij->i", terms, inverse)
        F = np.maximum(F + step, pole + (F - pole) / 10)
        unsettled = np.abs(step) > 1e-5 * (F - pole)  # the error left is about the square of that
        if not unsettled.any():
            break
    return np.where(~unsettled & (F > _LEAST) & (F < _GREATEST), F, np.nan)


class _Terms(NamedTuple):
    """What does not change while F and λ are sought. `shape` is f, at every edge."""

    sin: Array
    cos: Array
    tan_phi: Array
    cohesion: Array  # c l - u l tan φ
    V: Array
    H: Array
    x: Array
    y: Array
    moment: Array
    shape: Array

    @classmethod
    def of(cls, s: Slices, theory: Theory) -> _Terms:
        cuts, zeros = s.cuts, np.zeros_like(s.b)
        along = (cuts.edges - cuts.edges[:, :1]) / (cuts.edges[:, -1:] - cuts.edges[:, :1])
        shape = np.ones((len(along), 1)) if theory == "spencer" else np.sin(np.pi * along)
        x, y = (each - each.mean(1, keepdims=True) for each in (cuts.x, cuts.y))
        cohesion = (s.c - s.u * s.tan_phi) * s.b / s.cos
        return cls(s.sin, s.cos, s.tan_phi, cohesion, s.V, s.H + zeros, x, y, (s.M + zeros).sum(1), shape)

    def rows(self, rows: Indices) -> _Terms:
        return _Terms(*(each[rows] for each in self))

    def thrusts(self, F: Array, ratio: Array) -> tuple[Array, Array]:
        """E at the upper edge of each slice, from E = 0 at the exit; and the divisors of ΔE."""
        with_thrust = F * self.cos + self.tan_phi * self.sin
        with_shear = F * self.sin - self.tan_phi * self.cos
        spare = self.cohesion - self.V * with_shear - self.H * with_thrust
        if self.shape.shape[1] == 1:
            divisor = with_thrust + ratio * with_shear
            return (spare / divisor).cumsum(-1), divisor
        before, after = (with_thrust + ratio * f * with_shear for f in (self.shape[:, :-1], self.shape[:, 1:]))
        carried = (before / after).cumprod(-1)
        return carried * (spare / (after * carried)).cumsum(-1), np.minimum(before, after)

    def imbalance(self, F: Array, ratio: Array) -> tuple[Array, Array, Array]:
        """Of the forces and of the moments, and the least divisor."""
        E, divisor = self.thrusts(F[..., None], ratio[..., None])
        X = E if self.shape.shape[1] == 1 else E * self.shape[:, 1:]
        # Σ x ΔX and Σ y ΔE, summed by parts.
        shear, thrust = (np.einsum("...ij,ij->...i", force, _fall(arm)) for force, arm in ((X, self.x), (E, self.y)))
        return E[..., -1], ratio * shear - thrust + self.moment, divisor.min(-1)


def _fall(arm: Array) -> Array:
    fall = arm.copy()
    fall[:, :-1] -= arm[:, 1:]
    return fall


def _with_interslice_forces(s: Slices, theory: Theory) -> Solution:
    terms, cuts = _Terms.of(s, theory), s.cuts
    start = _bishop(s) if isinstance(cuts.surfaces, Arcs) else _without_shear(s)
    chord_slope = cuts.rise.sum(1) / cuts.b.sum(1)
    found = Solution(np.full(len(start), np.nan), np.full(len(start), np.nan))
    for ratio in (chord_slope.clip(-2, 2) / 2, np.zeros(len(start))):
        if len(rows := np.flatnonzero(np.isnan(found.F) & ~np.isnan(start))):
            found.F[rows], found.ratio[rows] = _newton(terms.rows(rows), start[rows], ratio[rows])
    plane = (np.abs(s.tan_alpha - chord_slope[:, None]) * cuts.real).max(1) < 1e-6
    if (plane := plane & np.isnan(found.F)).any():
        normal, shear = s.V * s.cos - s.H * s.sin, s.V * s.sin + s.H * s.cos
        F = (terms.cohesion + normal * s.tan_phi).sum(1) / _if_driven(s, shear.sum(1))
        found.F[plane] = np.where(F > _LEAST, F, np.nan)[plane]
    return found


def _newton(terms: _Terms, F: Array, ratio: Array) -> Solution:
    """Damped, and with a step halved where it leaves the ground on which every divisor is positive."""
    found = Solution(np.full(len(F), np.nan), np.full(len(F), np.nan))
    rows: Indices = np.arange(len(F))
    last_F, last_ratio = 2 * F, 0 * ratio
    nudges = _NUDGE * np.eye(3)[1:, :, None]
    for _ in range(_ITERATIONS):
        force, moment, divisor = terms.imbalance(F + nudges[0], ratio + nudges[1])
        (force_F, force_ratio), (moment_F, moment_ratio) = ((r[1:] - r[0]) / _NUDGE for r in (force, moment))
        determinant = force_F * moment_ratio - force_ratio * moment_F
        step_F = (force_ratio * moment[0] - moment_ratio * force[0]) / determinant
        step_ratio = (moment_F * force[0] - force_F * moment[0]) / determinant
        size, sound = np.maximum(np.abs(step_F) / F, np.abs(step_ratio)), divisor[0] > 0
        damping = np.minimum(0.3 / size, 1)
        next_F = np.where(sound, F + damping * step_F, (F + last_F) / 2)
        next_ratio = np.where(sound, ratio + damping * step_ratio, (ratio + last_ratio) / 2)
        last_F, last_ratio = np.where(sound, F, last_F), np.where(sound, ratio, last_ratio)
        F, ratio = next_F, next_ratio
        alive = (F > _LEAST) & (F < _GREATEST) & (np.abs(ratio) < _STEEPEST)
        settled = alive & sound & (size < 1e-5)
        found.F[rows[settled]], found.ratio[rows[settled]] = F[settled], ratio[settled]
        going = np.flatnonzero(alive & ~settled)
        if not len(going):
            break
        if len(going) < len(rows):
            terms = terms.rows(going)
            F, ratio, last_F, last_ratio = (each[going] for each in (F, ratio, last_F, last_ratio))
            rows = rows[going]
    return found
