"""The HTTP server behind `quizapp serve`. The only package that reaches into waitress."""
