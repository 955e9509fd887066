//! End-to-end tests: plots.
