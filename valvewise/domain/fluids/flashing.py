"""The split of a mixture into vapor and liquid, by thermo's Peng–Robinson flash. Importing this takes half a second."""

import warnings
from functools import lru_cache, partial
from typing import Any

import thermo
from thermo.eos_mix_methods import PR_lnphis_fastest
from thermo.interaction_parameters import IPDB

from valvewise.domain.fluids.chemicals import constants_of
from valvewise.domain.fluids.library import Entry
from valvewise.domain.fluids.substances import OutOfRangeError


class _Direct:
    """A flash asks for fugacities some 200 times. thermo would work out a whole phase each time."""

    eos_mix: Any

    def lnphis_at_zs(self, zs: list[float], most_stable: bool = False) -> Any:
        eos, gas = self.eos_mix, isinstance(self, thermo.CEOSGas)
        return PR_lnphis_fastest(
            zs, eos.T, eos.P, eos.N, eos.one_minus_kijs, not gas, gas, eos.bs, eos.a_alphas, eos.a_alpha_roots
        )


class _Gas(_Direct, thermo.CEOSGas):  # type: ignore[misc]
    pass


class _Liquid(_Direct, thermo.CEOSLiquid):  # type: ignore[misc]
    pass


class Flasher:
    """Its answers are thermo's equilibrium states. `one_liquid` says that no second liquid can form."""

    def __init__(self, entries: list[Entry], shares: list[float], *, one_liquid: bool) -> None:
        tcs, pcs, vcs, omegas, capacities = map(list, zip(*map(constants_of, entries), strict=True))
        self._shares = shares
        critical = {"Tcs": tcs, "Pcs": pcs, "omegas": omegas}
        numbers, masses = [entry.cas for entry in entries], [entry.molar_mass for entry in entries]
        constants = thermo.ChemicalConstantsPackage(MWs=masses, CASs=numbers, Vcs=vcs, **critical)
        equation = {**critical, "kijs": IPDB.get_ip_asymmetric_matrix("ChemSep PR", numbers, "kij")}
        gas, liquid = (kind(thermo.PRMIX, equation, capacities) for kind in (_Gas, _Liquid))
        properties = thermo.PropertyCorrelationsPackage(constants, HeatCapacityGases=capacities, skip_missing=True)
        self._flasher = thermo.FlashVL(constants, properties, gas=gas, liquid=liquid)
        if one_liquid:
            # Wilson's estimates find a vapor or a liquid. The 2·N other trial phases are there to find a second liquid.
            tester = self._flasher.stab
            tester.incipient_guesses = partial(tester.incipient_guesses, pure=False, random=False)
        self._boundary = lru_cache(1024)(self._boundary)  # type: ignore[method-assign]

    def flash(self, **given: Any) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):
                return self._flasher.flash(zs=self._shares, **given)
        except Exception:  # thermo's solvers fail in many ways, all of which mean the same here
            raise OutOfRangeError from None

    def boundary(self, quality: int, **given: float) -> Any:
        """The bubble point (0) or the dew point (1), at a given `T` or `P`."""
        if (found := self._boundary(quality, **given)) is None:
            raise OutOfRangeError
        return found

    def _boundary(self, quality: int, **given: float) -> Any:
        """None where there is none, which takes the longest to learn.

        The solver may then answer with the other one, with two phases that are one, or with two of which neither is
        the mixture.
        """
        try:
            found = self.flash(VF=quality, **given)
        except OutOfRangeError:
            return None
        phases = sorted(found.phases, key=lambda phase: -phase.rho_mass())
        if len(phases) < 2 or phases[0].rho_mass() < 1.02 * phases[1].rho_mass():
            return None
        own = all(abs(x / z - 1) < 1e-3 for x, z in zip(phases[quality].zs, self._shares, strict=True))
        return found if own else None

    def unsplit_enthalpy(self, pressure: float, temperature: float) -> float:
        """J/mol, had it all stayed a gas."""
        return float(self._flasher.gas.to(T=temperature, P=pressure, zs=self._shares).H())
