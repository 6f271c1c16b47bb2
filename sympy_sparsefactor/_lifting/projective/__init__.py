"""Projective Hensel lifting: Demin and van der Hoeven (2024), sections 7.1 to 7.5. faces.py is the entry point."""
