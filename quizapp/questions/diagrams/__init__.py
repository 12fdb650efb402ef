"""Geometry figures in content files: plane figures, solids and clocks."""
