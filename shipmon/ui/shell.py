"""The script that Streamlit runs for every page: sign-in, navigation and the chosen vessel."""

from shipmon.ui.navigation import show

show()
