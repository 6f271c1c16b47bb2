"""Gcds, square-free parts and roots. They need no lifting, because each monic image determines its own parts."""
