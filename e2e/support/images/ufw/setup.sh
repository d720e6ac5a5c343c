# Nothing to set up: ufw is off until a test turns it on.
