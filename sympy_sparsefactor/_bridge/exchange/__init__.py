"""What users hand over and get back, other than expressions: text, and the contents of a SparsePoly."""
