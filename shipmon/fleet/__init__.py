"""Each ship's stored summary, priced for a period and set beside the others."""
