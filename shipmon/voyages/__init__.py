"""Where a ship went: its stops, its ports of call, and the legs between them."""
