"""The sources of loads other than the exhaust: in each module, a `Source` named SOURCE."""
