"""The day in a pharmacist's words: plain text in the current language, never markup."""
