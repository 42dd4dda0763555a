"""Why to trust the numbers: the papers' own beside gmcore's, and where the two knowingly part."""
