"""Pure array functions for wind, waves, water and propulsion."""
