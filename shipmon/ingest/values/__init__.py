"""From the cells of recognised columns to fields in their own units."""
