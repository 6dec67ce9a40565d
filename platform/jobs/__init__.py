"""Carrying out long work: voyages, inventories and syncs, and the queue in which they wait."""
