"""Files to records.

`tables` turns bytes into tables with a header, `meaning` reads the headers, `times` and `values` read and confirm the
cells, and `sheet` and `log` put those together. `conditions`, `trials` and `events` read the other kinds of file.
"""
