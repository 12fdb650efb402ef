"""What a site's administrators do. Each act checks its actor and is recorded in the same write."""
