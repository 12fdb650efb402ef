"""One module for each part of the site. Its `blueprint` is registered unless its name starts with _."""
