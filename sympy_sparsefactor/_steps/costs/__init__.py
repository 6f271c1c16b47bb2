"""The cost model. It steers the work, and never changes an answer."""
