"""Reading objects as people type them, for the families and the constructions."""
