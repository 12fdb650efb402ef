"""The maker of data sufficiency puzzles about an order or a family."""
