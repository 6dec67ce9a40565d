"""A planned voyage, laid out as a track so that it is estimated as a log is."""
