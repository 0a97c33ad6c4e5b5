"""Dilution-tunnel sampling of a stack (England, 2004)."""

from kilnkit.methods import Method
from kilnkit.methods.dilution.reduction import reduce_dilution
from kilnkit.methods.dilution.sheet import DilutionSheet

METHOD = Method("Dilution tunnel, after England (2004)", DilutionSheet, reduce_dilution)
