"""Templates in, questions out: loading, generating, grading and checking."""
