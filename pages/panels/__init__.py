"""Each model's editors and views."""
