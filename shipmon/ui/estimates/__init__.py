"""The tabs of the Design estimates page."""
