"""Coverage-guided fuzzing of all that reads input: make fuzz [ONLY=name] [SECONDS=30]."""
