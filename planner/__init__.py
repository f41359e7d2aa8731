"""Same-day delivery planning by car and drone."""
