"""The forces on each slice, and the strength of its base. The sheet works the final slices again, by its own steps."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from calcs.simulation.slope.cutting import SLICES, Cuts, crack_of, cut_at_corners, cut_at_crossings
from calcs.simulation.slope.lines import SAME_PLACE, TOUCHING, Array, Indices
from calcs.simulation.slope.section import Loading, Section
from calcs.simulation.slope.site import Factors
from calcs.simulation.slope.surfaces import Surfaces

Amount = Array | float  # 0.0 where the section has none


class Force(NamedTuple):
    """Downwards; in the direction of sliding; and the latter's moment about the middle of the base."""

    down: Amount = 0.0
    push: Amount = 0.0
    moment: Amount = 0.0


class Slices:
    """Arrays of (trials, slices). V, H, M, u, c and tan_phi are design values."""

    def __init__(self, section: Section, surfaces: Surfaces, factors: Factors, count: int = SLICES) -> None:
        self.section, site = section, section.site
        cuts = self.uncracked = cut_at_corners(section, surfaces, count)
        self.cracked = np.zeros(len(surfaces), bool)
        if site.crack_depth:
            end = crack_of(cuts)
            self.cracked = end < surfaces.end - SAME_PLACE
            cuts = cut_at_corners(section, surfaces.between(surfaces.start, end), count)
        cuts = self.cuts = cut_at_crossings(cuts)
        self.b = cuts.b
        self._run = cuts.b + ~cuts.real  # never zero
        self.tan_alpha = cuts.rise / self._run
        self.cos: Array = 1 / np.sqrt(1 + self.tan_alpha**2)
        self.sin = self.tan_alpha * self.cos
        self._weigh(cuts)
        self._take_strength(cuts, factors)
        self.water = self._water_on(cuts)
        self.permanent, self.variable = (_load_on(cuts, each) for each in (section.permanent, section.variable))
        if section.variable:
            harms = self.tan_alpha > self.tan_phi / factors.required
            self.variable = self.variable._replace(down=self.variable.down * harms)
        self._combine(cuts, factors)

    def _weigh(self, cuts: Cuts) -> None:
        """W, the height of its centroid above the base, each layer's thickness, and the layer of the base."""
        section, site = self.section, self.section.site
        above = self.height = np.maximum(section.top.at(cuts.x, cuts.interval) - cuts.y, 0)
        self.thicknesses: list[Array] = []
        self.layer: Indices | int = len(site.layers) - 1
        holds_the_base = []
        stress: Amount = 0.0
        moment: Amount = 0.0
        for index, layer in enumerate(site.layers):
            below: Amount = 0.0
            if index < len(site.layers) - 1:
                bottom = section.bottoms[index].at(cuts.x, cuts.interval) - cuts.y
                holds_the_base.append((bottom <= TOUCHING) & section.present[index].take(cuts.interval))
                below = np.maximum(bottom, 0)
            self.thicknesses.append(above - below)
            stress = stress + layer.unit_weight * self.thicknesses[-1]
            if site.k_h:
                moment = moment + layer.unit_weight * self.thicknesses[-1] * (above + below) / 2
            above = np.asarray(below)
        for index in reversed(range(len(holds_the_base))):
            self.layer = np.where(holds_the_base[index], index, self.layer)
        self.W: Array = stress * cuts.b
        self.centroid: Amount = moment / np.maximum(stress, 1e-12) if site.k_h else 0.0

    def of_layer(self, values: list[float]) -> Amount:
        """For each base, its layer's."""
        return values[0] if len(set(values)) == 1 else np.take(values, self.layer)

    def _take_strength(self, cuts: Cuts, factors: Factors) -> None:
        layers = self.section.site.layers
        self.tan_phi: Array = self.of_layer([np.tan(each.phi) / factors.friction for each in layers]) * cuts.real
        cohesion = self.of_layer([each.cohesion for each in layers])
        self.below_gradient_level: Amount = 0.0
        if any(each.gradient for each in layers):
            self.below_gradient_level = np.maximum(self.of_layer([each.gradient_level for each in layers]) - cuts.y, 0)
            cohesion = cohesion + self.of_layer([each.gradient for each in layers]) * self.below_gradient_level
        self.c = cohesion / self.of_layer([factors.cohesion if each.phi else factors.undrained for each in layers])

    def _water_on(self, cuts: Cuts) -> Force:
        """A pond on the ground and on its vertical faces, and the water in a crack."""
        section, site = self.section, self.section.site
        down: Amount = 0.0
        push: Amount = 0.0
        moment: Amount = 0.0
        if section.water and section.ponded:
            depth = np.maximum(section.water.at(cuts.x, cuts.interval) - cuts.y - self.height, 0)
            down = site.water_unit_weight * depth * cuts.b
            push = -down * section.top.slope.take(cuts.interval)
            moment = push * self.height
        for step in section.wet_steps:
            side = slice(None, -1) if step.rises else slice(1, None)
            beside = cuts.real & (np.abs(cuts.edges[:, side] - step.x) <= SAME_PLACE)
            thrust, level = self._thrust(np.maximum(step.foot, cuts.levels[:, side]), step.top, step.water)
            thrust = thrust * beside * (-1 if step.rises else 1)
            push, moment = push + thrust, moment + thrust * (level - cuts.y)
        if self.cracked.any():
            last = cuts.real & (cuts.edges[:, 1:] >= cuts.edges[:, -1:] - SAME_PLACE) & self.cracked[:, None]
            foot = cuts.levels[:, 1:]
            surface = foot + site.crack_water
            if section.water:
                surface = np.maximum(surface, section.water.at(cuts.edges[:, 1:], cuts.interval))
            thrust, level = self._thrust(foot, foot + site.crack_depth, surface)
            push, moment = push + thrust * last, moment + thrust * last * (level - cuts.y)
        return Force(down, push, moment)

    def _thrust(self, foot: Array, top: Amount, surface: Amount) -> tuple[Array, Array]:
        """Of still water on a vertical face, and its level."""
        deep = np.maximum(surface - foot, 0)
        shallow = np.minimum(np.maximum(surface - top, 0), deep)
        wetted = deep - shallow
        height = wetted / 3 * (deep + 2 * shallow) / np.maximum(deep + shallow, 1e-12)
        return self.section.site.water_unit_weight * (deep + shallow) / 2 * wetted, foot + height

    def _combine(self, cuts: Cuts, factors: Factors) -> None:
        section, site, (permanent, variable) = self.section, self.section.site, factors[:2]
        inertia = site.k_h * self.W if site.k_h else 0.0
        soil = Force(factors.gravity * self.W, inertia, inertia * self.centroid)
        parts = zip(soil, self.water, self.permanent, self.variable, strict=True)
        V, self.H, self.M = (permanent * (own + (water + fixed)) + variable * live for own, water, fixed, live in parts)
        self.V: Array = np.asarray(V)
        self.r_u = self.of_layer([(each.r_u or 0.0) * bool(each.phi) for each in site.layers])
        self.head: Amount = 0.0
        if section.water:
            by_water = self.of_layer([float(each.r_u is None and each.phi > 0) for each in site.layers])
            self.head = np.maximum(section.water.at(cuts.x, cuts.interval) - cuts.y, 0) * by_water
        self.u: Amount = 0.0
        if section.water or np.any(self.r_u):
            pressure = permanent * (site.water_unit_weight * self.head + self.r_u * self.W / self._run)
            self.u = np.minimum(pressure, self.V / self._run)


def _load_on(cuts: Cuts, loading: Loading | None) -> Force:
    if loading is None:
        return Force()
    down = loading.weight.take(cuts.interval) * cuts.b
    if not loading.push.any():
        return Force(down)
    push, about_zero = (each.take(cuts.interval) * cuts.b for each in loading[1:])
    return Force(down, push, about_zero - push * cuts.y)
