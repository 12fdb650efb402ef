"""Reading teachers' questions and pictures from the files that they keep them in."""
