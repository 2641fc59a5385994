import fluids
import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from helpers import one, sutherland
from ht.core import wall_factor_fd, wall_factor_Nu
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import hyp1f1

import compflow

WATER = {"gas": "water", "t_static": 300, "p_static": 101325}


@pytest.mark.parametrize(
    "model, state, cf",
    [
        ("dechant_tattar", (1e5, 0, 1, 0), 4.452868e-3),
        ("dechant_tattar", (1e5, 0, 2.5, 0), 3.836120e-3),
        ("dechant_tattar", (1e5, 0.6, 2, 0), 3.934004e-3),
        ("dechant_tattar", (1e6, 2, 1.8, 1e-3), 3.277213e-3),
        ("dechant_tattar", (1e5, 1.5, 0.5, 0), 4.474851e-3),
        ("taylor", (1e5, 0, 2, 0), 4.202102e-3),
        ("taylor", (5e3, 0, 3, 0), 1.942942e-2),
        ("monaghan_pipe", (1e5, 0, 2, 0), 3.529534e-3),
        ("pinkel", (1e5, 0, 2, 0), 2.897200e-3),
    ],
)
def test_values_from_a_separate_implementation(model, state, cf):
    inputs = dict(zip(("re_d", "mach", "tw_ratio", "roughness"), state, strict=True))
    assert float(f"{one(model, **inputs, t_static=400):.6e}") == cf


def test_dechant_tattar_at_keenan_and_neumanns_states():
    table = compflow.predict("dechant_tattar", re_d=[8e5, 3.8e4, 4.5e5, 2.25e5], mach=[2.06, 2.84, 3.14, 3.87])
    assert list(table.cf) == pytest.approx([2.317e-3, 4.184e-3, 2.167e-3, 2.307e-3], abs=5e-7)


@given(st.floats(1, 9), st.floats(0.3, 6), st.floats(0.2, 6), st.floats(0, 0.05), st.booleans())
def test_dechant_tattar_solves_eq_43(log_re, mach, phi, k, as_printed):
    re, m = 10**log_re, 0.2 * mach**2
    a, b = (1 + m * (1 if as_printed else 0.88)) / phi - 1, np.sqrt(0.88 * m / phi)
    c = np.arcsin((2 * b * b - a) / np.hypot(2 * b, a)) + np.arcsin(a / np.hypot(2 * b, a))
    e = 1.505 / (phi * (1 + 0.505 * phi)) if as_printed else sutherland(300) / sutherland(300 * phi) / np.sqrt(phi)

    def imbalance(root):
        return c / (root * np.sqrt(0.88 * m)) + 0.6005 - 1.77 * np.log(root * re * e / (1 + 0.2121 * re * k * root * e))

    model = "dechant_tattar" if as_printed else "dechant_tattar_consistent"
    expected = brentq(imbalance, 1e-3, 1e3, xtol=1e-16) ** 2
    assert one(model, re_d=re, mach=mach, tw_ratio=phi, roughness=k, t_static=300) == pytest.approx(expected, rel=1e-10)


def test_dechant_tattar_does_not_cancel_at_tiny_mach():
    cf = compflow.predict("dechant_tattar", re_d=1e5, tw_ratio=2.5, mach=[0, 1e-200, 1e-12, 1e-8, 1e-6]).cf
    assert list(cf) == pytest.approx([cf[0]] * 5, rel=1e-11)


def test_dechant_tattar_follows_colebrook():
    """Within 2.1% on a smooth wall. The largest gap of all, 2.2%, lies at a slight roughness."""
    re, k = (grid.ravel() for grid in np.meshgrid(np.geomspace(1e4, 1e8, 9), [0, 1e-5, 1e-3, 0.05]))
    expected = np.vectorize(fluids.Clamond)(re, k) / 4
    gap = np.abs(compflow.predict("dechant_tattar", re_d=re, roughness=k).cf / expected - 1)
    assert gap[k == 0].max() < 0.021 and gap.max() < 0.022


@given(st.floats(3.3, 8), st.floats(0, 0.05))
def test_colebrook_matches_fluids(log_re, k):
    assert 4 * one("colebrook", re_d=10**log_re, roughness=k) == pytest.approx(fluids.Clamond(10**log_re, k), rel=1e-9)


@pytest.mark.parametrize(
    "model, re_d, darcy",
    [
        ("laminar_pipe", 800, pytest.approx(fluids.friction_laminar(800))),
        ("blasius", 2e4, pytest.approx(fluids.Blasius(2e4))),
        ("prandtl", 1e6, pytest.approx(0.0116, abs=5e-5)),  # De Chant and Tattar's table I
        ("dean", 2e4, pytest.approx(4 * 0.0073)),
        ("laminar_channel", 1000, pytest.approx(4 * 0.024)),
    ],
)
def test_the_incompressible_laws(model, re_d, darcy):
    assert 4 * one(model, re_d=re_d) == darcy


@pytest.mark.parametrize("re", [1e4, 1e5, 5e6])
def test_heat_transfer_rivals_match_ht(re):
    darcy = (0.79 * np.log(re) - 1.64) ** -2
    assert one("petukhov", "nusselt", re_d=re) == pytest.approx(ht.turbulent_Petukhov_Kirillov_Popov(re, 0.72, darcy))
    assert one("gnielinski", "nusselt", re_d=re) == pytest.approx(ht.turbulent_Gnielinski(re, 0.72, darcy))
    for phi in (0.9, 1.1):
        expected = ht.turbulent_Dittus_Boelter(re, 0.72, heating=phi > 1)
        assert one("dittus_boelter", "nusselt", re_d=re, tw_ratio=phi) == pytest.approx(expected)


@pytest.mark.parametrize("model", ["petukhov", "gnielinski"])
def test_heated_gas_corrections_agree_with_lowdermilk_and_greles_line(model):
    state = {"re_d": 1e5, "tw_ratio": 2, "t_static": 400}
    assert one(model, "nusselt", **state) == pytest.approx(one("pinkel", "nusselt", **state), rel=0.1)


def test_heat_laws_are_converted_from_wall_properties():
    state, mu, cp = {"re_d": 1e5, "tw_ratio": 2, "t_static": 400}, sutherland(800) / sutherland(400), 2 ** (2 / 15)
    on_wall = 0.023 * (1e5 / mu / 2) ** 0.8 * 0.72**0.4
    assert one("pinkel", "nusselt", **state) == pytest.approx(on_wall * mu * cp)
    assert one("monaghan_pipe", "stanton", **state) == pytest.approx(
        0.0205 * (1e5 / mu / 4) ** -0.2 * 0.72**-0.6 * cp / 2
    )
    eq_20 = 0.0396 * (1e5 / mu / 4) ** -0.25 * 0.72 ** (-1 / 3)
    assert one("monaghan_pipe_analogy", "stanton", **state) == pytest.approx(eq_20 * cp / 2, rel=1.3e-3)


def test_analogies():
    cf = one("blasius", re_d=1e5)
    stanton = {name: one("blasius", "stanton", re_d=1e5, analogy=name) for name in compflow.models.analogies.ANALOGIES}
    assert stanton["reynolds"] == pytest.approx(cf / 2)
    assert stanton["colburn"] * 1e5 * 0.72 == pytest.approx(4 * cf / 8 * 1e5 * 0.72 ** (1 / 3))
    assert stanton["monaghan"] == pytest.approx(cf / 2 / 0.72 ** (1 / 3))
    assert stanton["karman"] * 1e5 * 0.72 == pytest.approx(ht.turbulent_von_Karman(1e5, 0.72, 4 * cf))
    assert 1 / stanton["squire"] - 1 / stanton["karman"] == pytest.approx(0.84 * np.sqrt(2 / cf))


@given(st.floats(1, 8), st.floats(0, 0.05))
def test_churchill_matches_fluids(log_re, k):
    assert 4 * one("churchill", re_d=10**log_re, roughness=k) == pytest.approx(fluids.Churchill_1977(10**log_re, k))


@pytest.mark.parametrize(
    "model, peer", [("dipprey_sabersky", ht.turbulent_Dipprey_Sabersky), ("bhatti_shah", ht.turbulent_Bhatti_Shah)]
)
@pytest.mark.parametrize("re, prandtl, k", [(2e4, 5.9, 0.049), (5e5, 1.2, 0.0024)])
def test_rough_wall_heat_transfer_matches_ht(model, peer, re, prandtl, k):
    expected = peer(re, prandtl, fluids.Clamond(re, k), k)
    assert one(model, "nusselt", re_d=re, prandtl=prandtl, roughness=k) == pytest.approx(expected)


def test_laminar_nusselt_numbers_match_ht():
    assert one("laminar_pipe_flux", "nusselt", re_d=500) == pytest.approx(ht.laminar_Q_const())
    assert one("laminar_pipe_wall", "nusselt", re_d=500) == pytest.approx(ht.laminar_T_const(), abs=5e-3)


def test_the_laminar_wall_nusselt_number_is_graetzs_eigenvalue():
    eigenvalue = brentq(lambda root: hyp1f1(0.5 - root / 4, 1, root), 2, 3)
    assert one("laminar_pipe_wall", "nusselt", re_d=500) == pytest.approx(eigenvalue**2 / 2, abs=5e-5)


def test_gnielinski_corrects_water_by_its_prandtl_number():
    assert one("gnielinski", "nusselt", re_d=1e5, tw_ratio=1.2, **WATER) == pytest.approx(622, abs=0.5)


def wall_effect(model, quantity, phi, **state):
    return one(model, quantity, tw_ratio=phi, **state) / one(model, quantity, tw_ratio=1, **state)


@pytest.mark.parametrize("model, re", [("petukhov", 1e5), ("laminar_pipe_flux", 500)])
@pytest.mark.parametrize("phi", [0.92, 1.2])
def test_liquid_corrections_match_ht(model, re, phi):
    """ht has Kays and Crawford's exponents, which for friction on cooling differ a little from Shah and Sekulić's."""
    viscosities = PropsSI("V", "T", [300, 300 * phi], "P", 101325, "water")
    kind = {"turbulent": re > 2300, "liquid": True}
    assert wall_effect(model, "nusselt", phi, re_d=re, **WATER) == pytest.approx(wall_factor_Nu(*viscosities, **kind))
    assert wall_effect(model, "cf", phi, re_d=re, **WATER) == pytest.approx(
        wall_factor_fd(*viscosities, **kind), rel=1e-6 if phi > 1 else 0.03
    )


@pytest.mark.parametrize("phi, friction", [(2, 2), (0.5, 0.5**0.81)])
def test_heating_a_laminar_gas_changes_its_friction_alone(phi, friction):
    assert wall_effect("laminar_pipe_wall", "cf", phi, re_d=500) == pytest.approx(friction)
    assert wall_effect("laminar_pipe_wall", "nusselt", phi, re_d=500) == 1


def test_gnielinski_leaves_a_cooled_gas_alone():
    assert wall_effect("gnielinski", "nusselt", 0.5, re_d=1e5) == 1


def test_petukhovs_cooled_gas_gains_heat_transfer():
    assert one("petukhov", "nusselt", re_d=1e5, tw_ratio=0.5) == pytest.approx(235, abs=0.5)


@pytest.mark.parametrize("phi, rival", [(2, "pinkel"), (0.6, "taylor")])
def test_petukhovs_friction_moves_with_the_wall_as_measured_laws_do(phi, rival):
    state = {"re_d": 1e5, "t_static": 400}
    assert wall_effect("petukhov", "cf", phi, **state) == pytest.approx(wall_effect(rival, "cf", phi, **state), rel=0.2)


def test_taylors_range_ends_where_it_leaves_prandtls_law():
    assert one("taylor", re_d=3e7) / one("prandtl", re_d=3e7) == pytest.approx(1.1, abs=0.01)


def test_dechant_tattars_channel_is_eq_43_on_the_half_height():
    root = np.sqrt(one("dechant_tattar", geometry="channel", re_d=4e5))
    assert 1 / root == pytest.approx(1.5086 + 1.77 * np.log(1e5 * root))


def test_pinkels_gas_temperature_is_the_total_temperature():
    cf = one("pinkel", re_d=1e5, mach=1, tw_ratio=2.4, viscosity_exponent=0)
    assert cf == pytest.approx(0.0046 * 0.5**0.8)
