"""Ports as a site knows them: the bundled ones, and the limits and berths of its own layers."""
