"""Shapefiles and GeoPackages."""
