//! Tests of editing and numbering.
