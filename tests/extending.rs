//! End-to-end tests: extending.
