"""Speed-power models and their benchmark."""
