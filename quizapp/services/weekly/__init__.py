"""Each pattern's paper of the week: the same for everyone, and ranked."""
