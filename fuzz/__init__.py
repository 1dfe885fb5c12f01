"""Coverage-guided fuzzing of all that decodes bytes: make fuzz [ONLY=name] [SECONDS=30]."""
