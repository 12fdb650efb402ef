"""Tables, engine set-up and queries."""
