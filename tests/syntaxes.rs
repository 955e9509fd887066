//! End-to-end tests: syntaxes.
