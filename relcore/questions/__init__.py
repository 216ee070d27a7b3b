"""What a user can ask of a scenario: one folder for each question, and what they share."""
