"""The built-in cases. Their motions and borings are made by gmcore's own models, and labelled synthetic."""
