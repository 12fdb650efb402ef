"""A made-up class with a made-up history, so that a newcomer can see the teacher's pages filled."""
