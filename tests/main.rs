//! End-to-end tests, built as one binary because linking is slow.
