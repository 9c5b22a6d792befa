"""Questions, ladders, results and errors: the data that every other layer shares."""
