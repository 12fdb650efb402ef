"""What every other service may use: refusals, rate limits, tokens and the health check."""
