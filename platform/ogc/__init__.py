"""The layers as a GIS reads them: OGC API Features under /ogc, and vector tiles under /tiles."""
