"""The dashboard's entry point, for `shipmon serve` and `streamlit run app.py`.

It must stay an `st.App`. Run as a plain script beside `pages/`, a deep link would open a page without the sign-in.
"""

import streamlit as st

from shipmon.ui import server

app = st.App(server.SHELL, lifespan=server.lifespan, middleware=server.MIDDLEWARE, on_script_error=server.show_error)
