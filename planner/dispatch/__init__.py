"""When to send what: decision moments, policies and the day simulator."""
