"""A ship as its user describes it, and what is typical of its kind."""
