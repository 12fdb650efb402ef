"""Geometry figures: a sketch in its own measure, fitted to the frame and labelled."""
