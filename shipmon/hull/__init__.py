"""Hull and propeller monitoring: fouling, its cost, and when to clean."""
