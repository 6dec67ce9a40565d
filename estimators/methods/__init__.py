"""The published formulas, as pure functions: one module for each topic."""
