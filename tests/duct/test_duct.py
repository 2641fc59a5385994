"""The perfect gas, against NACA TN 2186 and the exact limits."""

import json
from pathlib import Path

import fluids
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from ducts import AREA, CP, solve
from helpers import ROOT, one, sutherland
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import simpson, solve_ivp

import compflow
from compflow import CompflowError
from compflow.physics import duct_flow
from compflow.physics.temperature_rise import constant_flux_distance, constant_wall_distance, constant_wall_ratio

PSF = 47.880259
METHODS = ["adaptive", "stepwise"]


def example(number, **changes):
    return compflow.solve_duct(ROOT / f"examples/duct/example_{number}.yaml", **changes)


def test_example_i():
    for method, mp, total, static, mach in (
        ("stepwise", 1.8734, 2219, 1404, 0.836),
        ("adaptive", 1.8723, 2217, 1397, 0.840),
    ):
        # The reference values use the printed temperatures, which constant cp and these fluxes reproduce exactly.
        x = np.array([0, 8, 16, 24, 32, 40, 48, 50, 52, 54]) * 0.3048
        ratios = np.array([1, 1.218, 1.415, 1.594, 1.757, 1.904, 2.037, 2.069, 2.101, 2.133])
        inlet = {"total_pressure": 3000 * PSF, "total_temperature": 600 / 1.8}
        inlet["mach"] = duct_flow.mach_from_total_pressure(3000 / np.sqrt(32.2 * 53.35 * 600), 1.4)
        flow = example(1, inlet=inlet, heat="none").mass_flow
        flux = flow * CP * 600 / 1.8 * np.diff(ratios) / (np.pi * 0.3048 * np.diff(x))
        heat = {"x": list(x), "flux": list(flux), "interpolation": "steps"}
        result = example(1, method=method, inlet=inlet, heat=heat, properties={"cp": CP})
        assert result.inlet["momentum_parameter"] == pytest.approx(3.1279, abs=5e-5)
        assert result.exit["momentum_parameter"] == pytest.approx(mp, abs=1e-4)
        assert [result.exit["p_total"] / PSF, result.exit["p_static"] / PSF] == pytest.approx([total, static], abs=1)
        assert result.exit["mach"] == pytest.approx(mach, abs=5e-4)
    assert example(1).exit["t_total"] * 1.8 / 600 == pytest.approx(2.133, abs=0.0015)


def test_example_ii():
    assert duct_flow.friction_length(2.5, 1.4) == pytest.approx(0.52866, abs=5e-6)
    assert example(2).exit["momentum_parameter"] == pytest.approx(2.1815, abs=5e-5)


def test_example_iii():
    assert example(3).exit["momentum_parameter"] == pytest.approx(2.0191, abs=5e-4)  # CoolProp's temperatures


def test_example_iv():
    result = example(4)
    assert list(result.table.t_total[40::40] / 750) == pytest.approx([0.4262, 0.5305, 0.6262, 0.7091, 0.7778], abs=5e-5)
    assert result.out_of_range[0]["x_start"] == 0 and "pinkel" in result.out_of_range[0]["problem"]


def test_the_distance_parameter_at_the_stated_prandtl_number():
    assert constant_wall_distance(0.32) == pytest.approx(3.399, abs=5e-4)
    assert constant_wall_ratio(constant_wall_distance(0.32) + 15) == pytest.approx(0.801, abs=5e-4)


def test_eq_21_is_the_solvers_answer_at_constant_flux():
    result = solve(friction="pinkel", heat={"flux": 4e4}, properties={"enthalpy": "power_law", "prandtl": 0.66})
    distance = (sutherland(result.exit["t_wall"]) * AREA / (result.mass_flow * 0.01)) ** 0.2 * 100
    assert constant_flux_distance(result.exit["t_total"] / 300, result.exit["t_wall"] / 300) == pytest.approx(distance)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("mach, limit", [(0.3, 5.299253), (2, 0.304997)])
def test_fanno_limit(method, mach, limit):
    result = solve(length=4, inlet={"mach": mach}, method=method)
    assert result.choked and result.exit is None and 4 * 0.005 * result.choke_x / 0.01 == pytest.approx(limit, abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_rayleigh_limit(method):
    result = solve(friction=0, inlet={"mach": 0.3}, heat={"flux": "1 MW/m^2"}, method=method)
    assert 300 / result.table.t_total.iloc[-1] == pytest.approx(0.346860, abs=1e-6)


@settings(max_examples=12)
@given(st.sampled_from([0.05, 0.2, 3.0]), st.floats(0, 0.005), st.floats(-1, 1))
def test_matches_the_influence_coefficient_equation(mach, cf, strength):
    length = 0.1 if mach > 1 else 1.0
    flow = solve(length, 0, {"mach": mach}).mass_flow
    rate = strength * (10 if mach > 1 else 100) / length  # K/m

    def slope(x, y):
        squared = y[0]
        driving = (1 + 1.4 * squared) * rate / (300 + rate * x) + 1.4 * squared * 4 * cf / 0.01
        return [squared * (1 + 0.2 * squared) / (1 - squared) * driving]

    expected = np.sqrt(solve_ivp(slope, (0, length), [mach**2], rtol=1e-11, atol=1e-14).y[0, -1])
    result = solve(length, cf, {"mach": mach}, heat={"flux": rate * flow * CP / (np.pi * 0.01)})
    assert result.exit["mach"] == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    "heat",
    [
        {"wall_temperature": 700},
        {"wall_temperature": "-50 degC"},
        {"flux": [0, 6e4, -1e4], "x": [0, "50 cm", 1]},
        {"wall_temperature": {"values": [300, 800], "unit": "K"}, "x": [0, 1]},
    ],
)
def test_mass_momentum_and_energy_are_conserved(heat):
    laws = {"friction": "dechant_tattar_consistent", "heat_transfer": "gnielinski"}
    result = solve(heat=heat, properties={"enthalpy": "coolprop"}, gas="N2", **laws)
    t, flux = result.table, result.mass_flow / AREA
    np.testing.assert_allclose(t.p_static / (296.8 * t.t_static) * t.velocity, flux, rtol=1e-12)
    enthalpy = PropsSI("H", "T", t.t_total.to_numpy()[[0, -1]], "P", 100, "Nitrogen")
    through_wall = simpson(t.heat_flux, x=t.x) * np.pi * 0.01
    assert result.heat_added == pytest.approx(through_wall, rel=1e-5)
    assert result.mass_flow * np.diff(enthalpy)[0] == pytest.approx(through_wall, rel=1e-4)
    impulse = t.p_static + flux * t.velocity
    assert impulse.iloc[0] - impulse.iloc[-1] == pytest.approx(
        simpson(2 * t.cf * flux * t.velocity / 0.01, x=t.x), rel=1e-5
    )


def test_slow_flow_has_darcys_pressure_drop():
    result = solve(friction="colebrook", inlet={"mach": 0.02})
    density = 2e5 / (287.05 * 300)
    expected = fluids.one_phase_dP(result.mass_flow, density, sutherland(300), 0.01)
    assert result.pressure_drop == pytest.approx(expected, rel=5e-3)


def test_refitted_constants_come_from_a_file():
    compflow.fit("blasius", "oregon").save("mine.yaml")
    result = solve(friction={"model": "blasius", "constants": "mine.yaml"})
    assert result.inlet["cf"] == pytest.approx(one("blasius", re_d=result.inlet["re_d"], constants="mine.yaml"))
    assert result.inlet["cf"] != solve(friction="blasius").inlet["cf"]
    with pytest.raises(CompflowError, match="for blasius, not for prandtl"):
        solve(friction={"model": "prandtl", "constants": "mine.yaml"})


@pytest.mark.parametrize(
    "length, inlet, friction",
    [
        (3, {"mass_flow": 0.03}, "taylor"),
        (3, {"mass_flow": 9}, 0.005),
        (0.2, {"mach": 1.5}, 0.005),
        (1, {"mach": 1}, 0.005),
    ],
)
def test_a_choked_duct_gives_the_largest_flow(length, inlet, friction):
    case = {"length": length, "friction": friction, "heat": {"wall_temperature": 400}}
    result = solve(inlet=inlet, **case)
    assert result.choked and "largest mass flow" in result.message
    json.dumps(result.to_dict(), allow_nan=False)
    branch = {"supersonic": inlet.get("mach", 0) > 1}
    assert not solve(inlet={"mass_flow": result.max_mass_flow} | branch, **case).choked
    assert solve(inlet={"mass_flow": result.max_mass_flow * 1.0001} | branch, **case).choked


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"friction": "0.02"}, "Darcy or Fanning"),
        ({"friction": "hasan"}, "no law for cf in a pipe"),
        ({"length": "3 kg"}, "cannot be converted"),
        ({"inlet": {"mach": 0.2, "mass_flow": 1}}, "exactly one"),
        ({"heat": {"flux": [1, 2], "x": [0, 0.5]}}, "to the duct's length"),
        ({"heat": {"flux": -1e7}}, "total temperature is outside"),
        ({"heat": {"flux": -1e6}, "friction": "blasius"}, "no wall temperature"),
    ],
)
def test_bad_cases(changes, message):
    with pytest.raises(CompflowError, match=message):
        solve(**changes)


@pytest.mark.parametrize(
    "mach, length, heat",
    [(0.3, 2.6, "none"), (2.5, 0.15, "none"), (0.2, 1, {"flux": 5e4}), (0.2, 1, {"wall_temperature": 700})],
)
def test_the_inverse_recovers_the_friction_factor(mach, length, heat):
    result = solve(
        length, 0.005, {"mach": mach}, heat=heat, heat_transfer="colburn", properties={"cp": CP, "prandtl": 1}
    )
    ends = {
        "p_in": result.inlet["p_static"],
        "p_out": result.exit["p_static"],
        "t_in": 300,
        "t_out": result.exit["t_total"],
    }
    runs = ends | {"mass_flow": result.mass_flow} | ({} if heat == "none" else {"t_wall": 700})
    heating = "wall_temperature" if "wall_temperature" in heat else "flux"
    rows = compflow.reduce_duct(runs, diameter="10 mm", length=length, heating=heating, properties={"cp": CP})
    assert rows.cf[0] == pytest.approx(0.005, rel=1e-6)
    rows.to_csv("reduced.csv", index=False)
    assert compflow.load_dataset("reduced.csv").table.cf[0] == pytest.approx(0.005, rel=1e-6)


def test_the_inverse_names_the_line_of_an_impossible_run():
    Path("runs.csv").write_text("mass_flow [g/s],p_in [bar],p_out [bar],t_in [°C]\n10,2,1.9,20\n10,2,2.1,20\n")
    with pytest.raises(CompflowError, match="^runs.csv:3: the pressure drop"):
        compflow.reduce_duct("runs.csv", diameter="10 mm", length=1)
