"""Inputs, tables, cards, figures and downloads, which know no model."""
