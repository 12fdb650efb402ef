"""One module of tables for each part of the site. Being here is all that registers it."""
