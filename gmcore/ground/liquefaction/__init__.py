"""Liquefaction of a boring. Each method is a file here, and an entry in `safety.METHODS`."""
