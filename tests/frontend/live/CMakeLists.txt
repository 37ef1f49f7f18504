is31sim_add_present(bus socket library platforms exec platforms/python emulators keyboard)
