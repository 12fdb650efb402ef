"""One folder for each feature. A view reads the request, calls a service and chooses a page."""
