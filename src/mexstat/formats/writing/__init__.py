"""One module for each format of counts and objects."""
