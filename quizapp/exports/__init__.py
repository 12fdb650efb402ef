"""Worksheets and question banks as files, one module a format."""
