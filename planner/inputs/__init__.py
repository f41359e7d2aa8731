"""Files to domain objects, and back."""
