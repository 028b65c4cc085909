"""The only code that touches stored data."""
