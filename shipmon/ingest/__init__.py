"""From the bytes of a file to records under shipmon's fields."""
