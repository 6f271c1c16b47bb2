"""The packed polynomial and its arithmetic."""
