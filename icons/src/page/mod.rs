//! The note laid out in a column: lines, hit-testing, carets and painting.
