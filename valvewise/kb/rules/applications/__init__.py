"""What each named duty asks for, by industry; and what some services ask for whatever they are called."""
