"""Files to records.

`readers` turns bytes into tables, `headers` recognises the columns, `times` and `values` parse and check the cells,
and `sheet` and `log` put those together. `conditions`, `trials` and `events` read the other kinds of file.
"""
