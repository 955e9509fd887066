//! The note as a value: blocks of rich text with formulas and other icons in it.
