"""The checker's tools: audit, revision diff, signing and verifying."""
