"""Coverage-guided fuzzing of the readers: make fuzz [ONLY=name] [SECONDS=30]."""
