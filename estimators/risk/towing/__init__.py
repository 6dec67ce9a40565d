"""Towing a disabled ship, after Levantis (2010), Ship towing: study, practice and results."""
