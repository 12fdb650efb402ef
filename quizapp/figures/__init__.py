"""Pictures as plain data, and the drawings that lay them out. Nothing here knows of questions or pages."""
