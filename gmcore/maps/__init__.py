"""Maps of shaking. Whatever fills one, it gives a `Layer`, which is drawn and exported in one way."""
