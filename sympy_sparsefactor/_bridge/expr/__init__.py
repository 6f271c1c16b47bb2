"""Expressions as the terms of a forest: one reader makes them, one writer turns them back, and `values` packs them."""
