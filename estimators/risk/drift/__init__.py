"""Where a floating thing would drift: particles carried by a field of surface currents."""
