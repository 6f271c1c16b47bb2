"""The polynomial types and their arithmetic."""
