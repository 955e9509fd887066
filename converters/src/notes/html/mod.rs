//! HTML: a whole page or a fragment to write, and what browsers copy to read.

pub(super) mod tags;
