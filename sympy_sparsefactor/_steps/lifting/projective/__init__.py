"""Projective Hensel lifting: Demin and van der Hoeven (2024), section 7. faces.py is the entry point."""
