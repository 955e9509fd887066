//! End-to-end tests: algebra.
