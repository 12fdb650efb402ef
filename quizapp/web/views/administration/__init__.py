"""The pages of a site's administrators."""
