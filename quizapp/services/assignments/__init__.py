"""Work that a teacher sets a class: homework, tests and worksheets."""
