"""A fluid in one phase, on CoolProp's equation of state."""

from math import exp, log, nan
from typing import Any

from compflow.columns.states import make_flow
from compflow.duct.case import Case
from compflow.duct.state import NoStateError, State
from compflow.physics.flow import Flow
from compflow.physics.fluids import Properties, coolprop_name, equation_of_state, if_known
from compflow.physics.gases import GASES
from compflow.physics.wall_properties import station_flow

HOTTEST = 2e4  # K


class RealFluid:
    def __init__(self, case: Case) -> None:
        import CoolProp

        self._keys, self.name, self.given = CoolProp, case.gas, case.properties
        self.description = f"{case.gas}, a real fluid (CoolProp {CoolProp.__version__})"
        # With a phase imposed, the equation runs smoothly on past saturation, where an integrator's trial steps go.
        self._eos = CoolProp.AbstractState("HEOS", coolprop_name(case.gas))
        self._eos.specify_phase(CoolProp.iphase_gas)
        self.gas_constant = self._eos.gas_constant() / self._eos.molar_mass()
        self.t_lowest = self._eos.Tmin()
        self._t_critical, self._density_critical = self._eos.T_critical(), self._eos.rhomass_critical()
        columns: dict[str, Any] = {"gas": case.gas, "viscosity": self.given.viscosity, "re_d": 1, "tw_ratio": 1}
        if case.gas not in GASES:
            columns |= {"p_static": case.inlet.pressure}
        self._template = make_flow("pipe", columns | {"roughness": case.geometry.roughness / case.geometry.diameter})[0]

    def _update(self, density: float, t: float) -> tuple[float, float, float]:
        """Set the state, and give its speed of sound, Grüneisen parameter and cv."""
        eos, keys = self._eos, self._keys
        try:
            eos.update(keys.DmassT_INPUTS, density, t)
            sound_speed, cv = eos.speed_sound(), eos.cvmass()
            if sound_speed > 0 and 0 < cv <= eos.cpmass():
                return sound_speed, eos.first_partial_deriv(keys.iP, keys.iT, keys.iDmass) / (density * cv), cv
        except ValueError:
            pass
        cause = "enters two phases" if t < self._t_critical else "leaves its equation of state"
        raise NoStateError(f"the {self.name} {cause}, near {t:.4g} K")

    def state(self, density: float, t: float, velocity: float) -> State:
        eos = self._eos
        sound_speed, grueneisen, cv = self._update(density, t)
        p, cp = eos.p(), eos.cpmass()
        viscosity = if_known(eos.viscosity)
        prandtl = self.given.prandtl or viscosity * cp / if_known(eos.conductivity)
        if self.given.viscosity:
            viscosity = float(GASES[self.name].viscosity(self.given.viscosity)(t))
        liquid = t < self._t_critical and density > self._density_critical
        return State(p, t, density, velocity, sound_speed, grueneisen, cv, cp, viscosity, prandtl, liquid)

    def at_rest(self, p: float, t: float) -> State:
        fluid = equation_of_state(self.name)
        try:
            fluid.update(self._keys.PT_INPUTS, p, t)
            density = fluid.rhomass()
        except ValueError:
            density = p / (self.gas_constant * t)
            if t >= self.t_lowest or self._changes_phase(density, t):
                raise NoStateError(f"{self.name} is not one fluid phase at {p:.5g} Pa and {t:.5g} K") from None
            for _ in range(8):  # a vapour below its triple point, which CoolProp will not search for
                self._update(density, t)
                density *= p / self._eos.p()
        return self.state(density, t, 0.0)._replace(p=p)

    def expanded(self, rest: State, mach: float) -> State:
        return self._on_isentrope(rest, mach)

    def total(self, state: State) -> tuple[float, float]:
        rest = self._on_isentrope(state, 0.0)
        return rest.p, rest.t

    def recovery_temperature(self, state: State, factor: float) -> float:
        """One Runge-Kutta step of dT/dh = 1 / cp, with cp changing as the ideal gas's does."""

        def ideal_cp(rise: float) -> float:
            self._eos.update(self._keys.DmassT_INPUTS, state.density, state.t + rise)
            return self._eos.cp0mass()

        heat, residual_cp = factor * state.velocity**2 / 2, state.cp - ideal_cp(0)
        rises = [heat / state.cp]
        for share in (0.5, 0.5, 1):
            rises.append(heat / (residual_cp + ideal_cp(share * rises[-1])))
        return state.t + (rises[0] + 2 * rises[1] + 2 * rises[2] + rises[3]) / 6

    def _on_isentrope(self, start: State, mach: float) -> State:
        """The state at this Mach number with the entropy and total enthalpy of `start`, by Newton's method."""
        eos, density, t = self._eos, start.density, start.t
        self._update(density, t)
        entropy, total_enthalpy = eos.smass(), eos.hmass() + start.velocity**2 / 2
        p_offset = start.p - eos.p()
        for _ in range(200):
            sound_speed, grueneisen, cv = self._update(density, t)
            entropy_gap = entropy - eos.smass()
            energy_gap = total_enthalpy - eos.hmass() - (mach * sound_speed) ** 2 / 2
            stiffening = max(self._sound_speed_exponent(grueneisen), 0)
            denser = (energy_gap - t * (1 + grueneisen) * entropy_gap) / sound_speed**2 / (1 + mach**2 * stiffening)
            denser = min(max(denser, -0.3), 0.3)
            density, t = density * exp(denser), t * exp(grueneisen * denser + entropy_gap / cv)
            if abs(denser) < 1e-11 and abs(entropy_gap) < 1e-10 * cv:
                state = self.state(density, t, mach * self._update(density, t)[0])
                return state._replace(p=self._pressure_after(start, state, p_offset))
        raise NoStateError(f"the {self.name} has no state at Mach {mach:.4g}")

    def _sound_speed_exponent(self, grueneisen: float) -> float:
        """d ln c / d ln density along the isentrope, or an ideal gas's where CoolProp's third derivative overflows."""
        try:
            return self._eos.fundamental_derivative_of_gas_dynamics() - 1
        except ValueError:
            return grueneisen / 2

    @staticmethod
    def _pressure_after(start: State, end: State, offset: float) -> float:
        """Bernoulli's where the density hardly changes: the equation of state would lose a slow flow in rounding."""
        if abs(end.density / start.density - 1) > 1e-5:
            return end.p + offset
        return start.p + (start.density + end.density) * (start.velocity**2 - end.velocity**2) / 4

    def obstacle(self, state: State) -> str | None:
        if change := self._changes_phase(state.density, state.t):
            place = f"at {max(state.p, 0):.5g} Pa and {state.t:.5g} K"
            hint = " (for a supersaturated stream, set properties: {enthalpy: constant})" if state.mach > 1 else ""
            return f"the {self.name} {change}, {place}; only a single phase is modelled{hint}"
        if state.t > HOTTEST or state.mach > 51:
            return f"the flow is beyond {HOTTEST:g} K or Mach 50; check the heat input"
        return None

    def _changes_phase(self, density: float, t: float) -> str | None:
        if t >= self._t_critical:
            return None
        liquid = density > self._density_critical
        if t < self.t_lowest:
            if liquid:
                return "freezes"
            # Below the triple point, the vapour pressure goes on by Clausius and Clapeyron.
            first, second = self.t_lowest, 1.01 * self.t_lowest
            at_first, at_second = (log(each * self._saturated_density(each, False)) for each in (first, second))
            beyond = (1 / t - 1 / first) / (1 / second - 1 / first)
            inside = log(density * t) > at_first + beyond * (at_second - at_first)
        else:
            inside = (density - self._saturated_density(t, liquid)) * (-1 if liquid else 1) > 0
        return f"enters two phases (it {'boils' if liquid else 'condenses'})" if inside else None

    def _saturated_density(self, t: float, liquid: bool) -> float:
        fluid = equation_of_state(self.name)
        try:
            fluid.update(self._keys.QT_INPUTS, 0 if liquid else 1, t)
        except ValueError:  # as can happen a hair below the critical point
            return self._density_critical
        return fluid.rhomass()

    def flow(self, state: State, re_d: float, tw_ratio: float) -> Flow:
        transport = state.viscosity, state.viscosity * state.cp / state.prandtl
        rest = state.cp, nan, state.cp / state.cv, state.sound_speed, state.prandtl, state.liquid
        bulk = Properties(state.density, *transport, *rest)
        return station_flow(self._template, state.t, state.p, bulk, re_d=re_d, mach=state.mach, tw_ratio=tw_ratio)
