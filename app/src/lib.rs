//! A desktop editor for notes with live formulas.
