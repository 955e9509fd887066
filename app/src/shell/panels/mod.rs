//! The panels, each of which implements [`Panel`](super::panel::Panel).

mod backlinks;
mod banner;
mod completion;
mod files;
mod find;
mod findings;
mod menu;
mod outline;
mod palette;
mod picker;
mod places;
mod question;
mod review;
mod search;
mod sidebar;
mod status;
mod switcher;
mod symbols;
mod tabs;
mod tags;
mod toolbar;

pub(super) use backlinks::Backlinks;
pub(super) use completion::Completion;
pub(super) use files::Files;
pub(super) use findings::Findings;
#[cfg(test)]
pub(super) use menu::CONTEXT_COMMANDS;
pub(super) use menu::Menu;
pub(super) use outline::Outline;
pub(super) use picker::Picker;
pub(super) use question::Question;
pub(super) use review::Review;
use search::Search;
pub(super) use symbols::Symbols;
pub(super) use tags::Tags;
#[cfg(test)]
pub(super) use toolbar::TOOLS;

use super::panel::Panels;

/// The width of a panel at a side of the window.
const SIDE_WIDTH: f32 = 264.0;

/// The height of a bar of one row.
const STRIP_HEIGHT: f32 = 40.0;

/// The panels that every window has.
pub(super) fn permanent() -> Panels {
    let mut panels = Panels::default();
    panels.show(|| toolbar::Toolbar);
    panels.show(tabs::Tabs::default);
    panels.show(|| banner::Banner);
    panels.show(|| status::Status);
    panels
}
