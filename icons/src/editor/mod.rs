//! The editor as a value: input goes in, and a new state comes out.
