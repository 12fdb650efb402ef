"""Bubble sheets: where everything is printed, and reading a filled one from a photo or a scan.

`geometry`, `codes`, `readings` and `limits` are light. The rest need the libraries for pictures, and the site
imports them only in the process that reads.
"""
