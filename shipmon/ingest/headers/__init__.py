"""What a header says: its words, its unit and the quantity that they name."""
