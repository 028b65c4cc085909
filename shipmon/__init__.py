"""Ship speed-power monitoring."""
