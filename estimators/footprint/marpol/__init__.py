"""The discharge rules of MARPOL Annexes I, IV and V, and the holding tank that they call for."""
