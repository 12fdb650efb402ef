"""What a learner knows, and what they should meet next."""
