"""A folder for each kind of construction, with all that is known about it."""
