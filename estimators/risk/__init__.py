"""Oil at sea: how much a holed ship loses, what that costs, where it happens and where it goes."""
