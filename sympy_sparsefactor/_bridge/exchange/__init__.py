"""What users hand over and get back, other than expressions: text, matrices, and the contents of a SparsePoly."""
