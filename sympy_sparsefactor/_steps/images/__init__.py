"""Images: an input made monic in a new variable t, at points or along a progression."""
