"""Each equation with a value worked by hand from the printed protocol, in the protocol's own units.

The protocol rounds its constants (293 K, Kp = 129), hence the tolerance.
"""

CCM = 1e-6 / 60
TOLERANCE = 1e-3

# module, function, arguments, expected
CASES = [
    ("flow", "cyclone_flow", [250 * CCM, 250 * CCM, 300 * CCM, 150 * CCM, 550 * CCM], 1500 * CCM),
    ("flow", "dilution_ratio", [1400 * CCM, 1500 * CCM], 14),
    ("flow", "dilution_flow", [15.0, 1500 * CCM], 1406.25 * CCM),
    ("flow", "dilution_factor", [15.0], 16),
    ("flow", "dilution_ratio_from_tracer", [0.0644, 0.0044, 0.0004], 15),
    ("velocity", "stack_velocity", [5.0, 353.0, 95000.0, 0.84], 0.84 * 129 * (5 * 353 / (95000 * 29)) ** 0.5),
    ("velocity", "stack_velocity", [-5.0, 353.0, 95000.0, 0.84], -2.7427),
    ("velocity", "nozzle_flow", [2.0, 3.175e-3], 2 * 7.9173 * 60 * CCM),
    ("velocity", "isokinetic_flow", [950 * CCM, 300.0, 380.0, 1400 * CCM, 1500 * CCM], 650 * CCM),
    ("velocity", "isokinetic_rate", [950 * CCM, 300.0, 380.0, 1400 * CCM, 1500 * CCM, 575 * CCM], 0.9),
    ("basic", "mean", [[2.0, 3.0, 7.0]], 4),
    ("basic", "midpoint", [420.0, 440.0], 430),
    ("basic", "signed_root", [-4.0], -2),
    ("basic", "signed_square", [-3.0], -9),
    ("concentration", "excess", [4430.0, 430.0], 4000),
    ("concentration", "gas_concentration", [100e-6, 0.02801], 100 * 101325 * 28.01 / (1e6 * 8.314 * 293) / 1000),
    ("concentration", "filter_gain", [127.821e-6, 128.241e-6], 420e-9),
    ("flow", "standard_flow", [250 * CCM, 313.0, 86000.0], 198.63 * CCM),
    ("flow", "actual_flow", [198.63 * CCM, 313.0, 86000.0], 250 * CCM),
    ("flow", "duration", [60.0, 10860.0], 10800),
    ("flow", "sample_volume", [250 * CCM, 10800.0], 0.045),
    ("concentration", "mass_concentration", [450e-9, 0.045], 1e-5),
    ("concentration", "deposit_mass", [1e-4, 0.04], 125.66e-9),
    ("concentration", "modified_combustion_efficiency", [100.0, 3900.0], 0.975),
    ("carbon_balance", "total_carbon", [0.2801e-3, 8.802e-3, 0.01e-3], (0.1201 + 2.402 + 0.01) * 1e-3),
    ("carbon_balance", "carbon_emission_ratio", [0.1e-3, 2.5e-3], 0.04),
    ("carbon_balance", "dry_mass", [400.0, 0.1], 360),
    ("carbon_balance", "effective_property", [[360.0, 40.0], [0.7, 0.5]], 0.68),
    ("carbon_balance", "fuel_emission_factor", [0.04, 0.68], 27.2e-3),
    ("carbon_balance", "energy_emission_factor", [27.2e-3, 25e6], 1.088e-9),  # divided, not as printed
    ("carbon_balance", "specific_energy_consumption", [150 / 3600, 3000 / 3600, 25e6], 1.25e6),
    ("carbon_balance", "brick_emission_factor", [27.2e-3, 150 / 3600, 3000 / 3600], 1.088e-9 * 1.25e6),
    ("carbon_balance", "fuel_consumption_rate", [[360.0, 40.0], 7200.0], 200 / 3600),
    ("carbon_balance", "emission_rate", [27.2e-3, 200 / 3600], 5.44 / 3600),
    ("concentration", "single_scattering_albedo", [3e-3, 1e-3], 0.75),
]
