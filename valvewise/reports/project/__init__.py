"""What a project's documents and pages say: decisions, settled points, changes and the award."""
