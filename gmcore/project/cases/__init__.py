"""The inputs that pages share, and what is made from their values. Pages draw them; `gmcore run` only reads them."""
