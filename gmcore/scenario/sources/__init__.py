"""The ways in which a scenario gets its motions. Each is a file here, and an entry in `lists.SOURCES`."""
