"""Hull trend, cleaning advice and emissions."""
