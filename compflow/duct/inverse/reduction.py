"""Each run's dimensionless numbers, as a perfect gas where it is one and as a real fluid elsewhere."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from compflow.duct.case import Properties
from compflow.duct.inverse.means import Means, share_remaining
from compflow.duct.inverse.perfect import perfect_means
from compflow.duct.inverse.real import TwoPhaseError, changes_phase, real_means
from compflow.physics import Array, fluids
from compflow.physics.gases import GASES, VISCOSITY_LAWS

LEAST_DIFFERENCE = 0.5  # K; a heat-transfer coefficient from less is a thermometer's noise
_TWO_PHASES = "the fluid boils or condenses between the taps; only one phase can be reduced"


@dataclass
class Reduction:
    """Reduces readings in SI. The first call settles which runs are `real`, so that nudged readings are treated alike.

    `faults` are causes for refusing runs and `doubts` for marking them, each with a mask of the runs.
    """

    gas: str
    properties: Properties
    heating: str
    real: Any = None
    faults: dict[str, Any] = field(default_factory=dict)
    doubts: dict[str, Any] = field(default_factory=dict)

    def __call__(self, readings: Mapping[str, Array]) -> dict[str, Array]:
        runs, first = _completed(readings), self.real is None
        with np.errstate(all="ignore"):
            if first:
                self._check_readings(readings, runs)
            means = self._means(runs)
            numbers = {
                "re_d": runs["flux"] * runs["diameter"] / means.viscosity,
                "mach": means.mach,
                "t_static": means.t_static,
                "p_static": means.p_static,
                "cf": means.cf,
            }
            if "t_wall" in runs:
                numbers |= self._heat_transfer(runs, means)
            if first:
                self._check_results(runs, means, numbers)
        return numbers

    def _means(self, runs: Mapping[str, Array]) -> Means:
        size, first = len(runs["flux"]), self.real is None
        means = Means(*np.full((len(Means._fields), size), np.nan))
        imperfect = np.ones(size, bool)
        if self.gas in GASES:
            means = perfect_means(runs, GASES[self.gas], self.properties, self.heating)
            imperfect = self._is_imperfect(runs, means)
        if first:
            self.real = (
                imperfect & (not self.properties.ask_for_perfect_gas) & ~np.any(list(self.faults.values()), axis=0)
            )
        for row in np.flatnonzero(self.real):
            try:
                found = real_means({name: values[row] for name, values in runs.items()}, self.gas, self.heating)
            except ValueError as error:
                found = Means(*[np.nan] * len(Means._fields))
                if first and self.gas in GASES and not isinstance(error, TwoPhaseError):
                    self.real[row] = False
                    continue
                cause = f"CoolProp has no state of {self.gas} for this run; check its units ({str(error)[:80]})"
                cause = _TWO_PHASES if isinstance(error, TwoPhaseError) else cause
                self.faults.setdefault(cause, np.zeros(size, bool))[row] |= first
            for column, value in zip(means, found, strict=True):
                column[row] = value
        if first:
            self.doubts[f"reduced as a perfect gas, which {self.gas} is not at this state"] = imperfect & ~self.real
        if self.properties.viscosity:
            means = means._replace(viscosity=GASES[self.gas].viscosity(self.properties.viscosity)(means.t_static))
        return means

    def _is_imperfect(self, runs: Mapping[str, Array], means: Means) -> Any:
        """Dense, beyond its viscosity law, or so hot and fast that a constant gamma misplaces its temperature."""
        gas, imperfect = GASES[self.gas], False
        gamma = self.properties.gamma or gas.gamma
        for end, mach in (("in", means.mach_in), ("out", means.mach_out)):
            t_total = runs[f"t_{end}"]
            t = t_total / (1 + 0.5 * (gamma - 1) * mach**2)
            imperfect = imperfect | gas.is_dense(t, runs[f"p_{end}"]) | (t_total < gas.t_triple)
            if not self.properties.ask_for_perfect_gas:
                cp_ratio = gas.cp((t + t_total) / 2) * (gamma - 1) / (gamma * gas.gas_constant)
                imperfect |= np.abs(cp_ratio - 1) * (1 - t / t_total) > 0.003
        low, high = gas.viscosity_limits[VISCOSITY_LAWS.index(self.properties.viscosity or gas.default_law)]
        return imperfect | (means.t_static < low) | (means.t_static > high)

    def _heat_transfer(self, runs: Mapping[str, Array], means: Means) -> dict[str, Array]:
        """From the mean heat flux over the mean excess of the wall above the recovery temperature."""
        excess = runs["t_wall"] - means.t_recovery
        coefficient = runs["flux"] * means.heat * runs["diameter"] / (4 * runs["length"] * excess)
        heated = runs["t_out"] != runs["t_in"]
        conductivity, prandtl = means.conductivity, means.prandtl
        if self.properties.prandtl:
            prandtl = np.full(len(excess), self.properties.prandtl)
            conductivity = means.viscosity * means.cp / prandtl
        elif not self.properties.ask_for_perfect_gas:
            # A built-in gas's constant Prandtl number would put air's conductivity 3% low.
            for row in np.flatnonzero(heated & ~self.real & np.isfinite(means.p_static)):
                found = fluids.real_properties(self.gas, means.t_static[row], means.p_static[row])
                if found.conductivity > 0:
                    conductivity[row], prandtl[row] = found.conductivity, found.prandtl
        measurable = heated & (np.minimum(np.abs(means.heat / means.cp), np.abs(excess)) >= LEAST_DIFFERENCE)
        coefficient = np.where(measurable & (coefficient > 0), coefficient, np.nan)
        return {
            "tw_ratio": runs["t_wall"] / means.t_static,
            "stanton": coefficient / (runs["flux"] * means.cp),
            "nusselt": coefficient * runs["diameter"] / conductivity,
            "prandtl": np.where(np.isnan(coefficient), np.nan, prandtl),
        }

    def _check_readings(self, readings: Mapping[str, Array], runs: Mapping[str, Array]) -> None:
        self.faults |= {f"{name} is blank": np.isnan(values) for name, values in readings.items()}
        for name in ("mass_flow", "p_in", "p_out", "t_in", "t_out", "t_wall"):
            if name in runs:
                hint = {"p": "; write a gauge pressure's unit as barg or psig", "t": "; is it in °C?"}.get(name[0], "")
                self.faults[f"{name} must be a positive number{hint}"] = ~(np.isfinite(runs[name]) & (runs[name] > 0))
        if self.heating == "wall_temperature":
            remaining = share_remaining(runs["t_in"], runs["t_out"], runs["t_wall"])
            self.faults["t_out must lie between t_in and t_wall"] = ~((remaining > 0) & (remaining <= 1))

    def _check_results(self, runs: Mapping[str, Array], means: Means, numbers: Mapping[str, Array]) -> None:
        change = runs["t_out"] - runs["t_in"]
        crossed = np.where(means.mach_in > 1, means.mach_out < 0.999, means.mach_out > 1.001)
        self.faults |= {
            "the Mach number crosses 1 between the two taps: a shock, or a tap past a choked exit": crossed,
            "the pressure drop is no more than the acceleration alone needs": ~(means.cf > 0),
            f"CoolProp has no viscosity for {self.gas}": np.isnan(means.viscosity),
        }
        hottest = np.maximum(runs["t_in"], runs["t_out"])
        if self.gas in GASES:
            self.doubts[f"{self.gas} dissociates at this temperature"] = hottest > GASES[self.gas].t_dissociation(
                means.p_static
            )
        if self.real.any():
            self.doubts["CoolProp's equation of state is extrapolated"] = self.real & (
                hottest > fluids.equation_of_state(self.gas).Tmax()
            )
        # A real fluid's temperature changes with its pressure alone, so the enthalpy tells whether it was heated.
        rise = np.where(
            self.real & (change != 0), np.minimum(np.abs(means.heat / means.cp), np.abs(change)), np.abs(change)
        )
        if "t_wall" not in runs:
            self.faults["a heated or cooled run needs t_wall, its mean wall temperature"] = rise > 0.02 * runs["t_in"]
            return
        states = zip(self.real, means.p_static, means.t_static, runs["t_wall"], strict=True)
        boils = [real and changes_phase(self.gas, *state) for real, *state in states]
        self.doubts["the fluid may boil or condense on the wall"] = np.array(boils)
        self.doubts["no Stanton or Nusselt number: the wall's temperature cannot have driven the fluid's change"] = (
            rise >= LEAST_DIFFERENCE
        ) & np.isnan(numbers["stanton"])


def _completed(readings: Mapping[str, Array]) -> dict[str, Array]:
    """With what follows from the readings, so that an uncertainty in one reaches all that depends on it."""
    runs = dict(readings)
    if "p_out" not in runs:
        runs["p_out"] = runs["p_in"] - runs["pressure_drop"]
    if "p_in" not in runs:
        runs["p_in"] = runs["p_out"] + runs["pressure_drop"]
    runs["adiabatic"] = np.full(len(runs["t_in"]), "t_out" not in runs)
    runs.setdefault("t_out", runs["t_in"])
    runs["flux"] = runs["mass_flow"] / runs.get("area", np.pi * runs["diameter"] ** 2 / 4)
    return runs
