"""The parts of the hull page."""
