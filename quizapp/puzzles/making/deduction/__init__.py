"""Venn diagrams, inequalities and syllogisms."""
