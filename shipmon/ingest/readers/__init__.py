"""Bytes to tables: unpacking, decoding, and finding the header."""
