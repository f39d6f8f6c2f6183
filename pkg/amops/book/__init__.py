"""The machinery that runs the pages, records and verifies them, and builds the site."""
