"""Records as plain numbers in text or a workbook: in columns, wrapped over rows, or in pairs of time and value."""

from gmcore.io.formats.plain.sheets import parse_text, parse_workbook

__all__ = ["parse_text", "parse_workbook"]
