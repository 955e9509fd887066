//! End-to-end tests, which drive the built program. They are one binary because linking is slow.

mod algebra;
mod command_line;
mod editing;
mod engines;
mod exports;
mod extending;
mod formats;
mod live;
mod names;
mod plots;
mod proofreading;
mod quantities;
mod support;
mod syntaxes;
mod university;
#[cfg(feature = "window")]
mod window;
