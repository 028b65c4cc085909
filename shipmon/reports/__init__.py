"""Fleet and vessel reports as PDF, HTML and xlsx."""
