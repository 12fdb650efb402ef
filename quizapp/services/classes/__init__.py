"""A teacher's classes: who is in them, and how they are getting on."""
