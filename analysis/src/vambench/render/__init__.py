"""Writes a document as a page, as CSV and as LaTeX. A user's text stays text in each."""
