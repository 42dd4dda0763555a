"""The frame around every page: navigation, lessons, and the state of the visit."""
