"""Draws figures from data frames, without pyplot or a display."""
