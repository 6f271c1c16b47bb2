"""What makes a randomized answer safe: the choice of a field, the final check, and trying again."""
