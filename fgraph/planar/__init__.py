"""Plane graphs."""
