"""The calculator: a solver model as a form, with its table and chart. It stores nothing."""
