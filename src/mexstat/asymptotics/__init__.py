"""Leading terms, their certified digits, and laws at large sizes."""
