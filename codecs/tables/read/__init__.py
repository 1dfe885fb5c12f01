"""Reading a table whose layout is known. Nothing here guesses."""
