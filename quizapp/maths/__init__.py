"""Exact quantities, displayed mathematics, the solver and the ledgers."""
