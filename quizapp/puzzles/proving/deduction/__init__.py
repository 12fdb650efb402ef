"""Checkers of Venn diagrams, inequalities and syllogisms."""
