"""The names that several modules, or a module and the configuration, spell out.

MicroPython keeps one copy of an interned string. Any other that is long, or in a tuple, costs some 50 bytes more in
each module that has it. A name that is missing here costs only that memory.
"""

_WORDS = """
ambient_pressure box_temperature sample_temperature stack_temperature stack_velocity co2_age co2_pressure pitot_raw
attenuation scattering_volts absorption_volts absorption_reference_volts co_volts so2_volts particles_pm25
gravimetric_flow quartz_flow scattering_flow absorption_flow gas_flow dilution_flow isokinetic_flow
isokinetic_rate isokinetic_flow_needed dilution_ratio dilution_ratio_co2 filter_hours_left target_sccm
Pa degC % 1 1/Mm m/s
standby pre_background post_background implausible out_of_range
purge_valve next_button select_button mark_button
gravimetric_pump quartz_pump scattering_pump absorption_pump dilution_pump isokinetic_pump
nozzle_diameter_mm pitot_coefficient cyclone_ccm gravimetric_sccm quartz_sccm scattering_sccm absorption_sccm
manual_duty_percent blind_duty_percent plume_trigger plume_start_ppm plume_stop_ppm purge_every_min purge_settle_s
fuel_carbon_percent scattering_m2_per_g filter_limit_ug attenuation_limit
"""


def intern() -> None:
    """It must come before the other modules are loaded."""
    for word in _WORDS.split():
        hasattr(object, word)  # a board has no sys.intern, but it interns the name of any attribute that it looks for
