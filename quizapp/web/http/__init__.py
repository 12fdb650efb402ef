"""What every request and response passes through: limits, cookies, CSRF, headers and errors."""
