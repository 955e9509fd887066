//! What the desktop tells the window and shows of it: its theme, dropped files, and the icon.

use std::rc::Rc;

use gtk::gdk_pixbuf::{Colorspace, Pixbuf};
use gtk::prelude::*;
use gtk::traits::SettingsExt;
use gtk::{gdk, gio, glib};
use radicand_views::{Color, Path, Point, Port, RasterPort, Rect, Stroke};

use super::host::Host;
use crate::shell::Input;

pub(super) fn connect(host: &Rc<Host>) {
    let (window, area) = (&host.native.window, &host.native.area);
    window.set_icon(icon().as_ref());

    let to = host.clone();
    window.connect_is_maximized_notify(move |window| {
        to.send(Input::Maximized(window.is_maximized()))
    });

    if let Some(settings) = gtk::Settings::default() {
        let to = host.clone();
        settings.connect_gtk_theme_name_notify(move |settings| {
            to.send(Input::SystemDark(has_dark_name(settings)))
        });
    }

    area.drag_dest_set(gtk::DestDefaults::ALL, &[], gdk::DragAction::COPY);
    area.drag_dest_add_uri_targets();
    let to = host.clone();
    area.connect_drag_data_received(move |_, _, _, _, content, _, _| {
        let paths = content.uris().into_iter().filter_map(|uri| gio::File::for_uri(&uri).path());
        to.send(Input::Dropped(paths.collect()));
    });
}

fn has_dark_name(settings: &gtk::Settings) -> bool {
    let name = std::env::var("GTK_THEME").ok().or_else(|| Some(settings.gtk_theme_name()?.into()));
    name.is_some_and(|name| name.to_lowercase().contains("dark"))
}

/// Whether the desktop's theme is a dark one. It must be asked before [`set_dark`] is called.
pub(super) fn is_dark() -> bool {
    gtk::Settings::default().is_some_and(|settings| {
        settings.is_gtk_application_prefer_dark_theme() || has_dark_name(&settings)
    })
}

/// Makes menus and dialogs dark or light.
pub(super) fn set_dark(dark: bool) {
    let settings = gtk::Settings::default();
    if let Some(settings) = settings.filter(|it| it.is_gtk_application_prefer_dark_theme() != dark)
    {
        settings.set_gtk_application_prefer_dark_theme(dark);
    }
}

/// The picture of `scripts/packaging/radicand.svg`. Drawing it needs no installed icon, and spares
/// the start the reading of the icon theme.
fn icon() -> Option<Pixbuf> {
    const SIDE: i32 = 64;
    let mut port = RasterPort::new(SIDE as u32, SIDE as u32, 1.0).ok()?;
    port.fill(&Path::rounded_rect(Rect::sized(4.0, 4.0, 56.0, 56.0), 13.0), Color::hex(0x2b5c9e));
    let radical = [(12.0, 35.0), (17.0, 32.0), (24.0, 47.0), (33.0, 18.0), (52.0, 18.0)];
    let radical = Path::polyline(radical.map(|(x, y)| Point::new(x, y)));
    port.stroke(&radical, &Stroke::new(3.5, Color::WHITE));
    port.fill(&Path::rounded_rect(Rect::sized(36.0, 26.0, 15.0, 19.0), 3.0), Color::hex(0xffd479));
    let bytes = glib::Bytes::from(port.pixels());
    Some(Pixbuf::from_bytes(&bytes, Colorspace::Rgb, true, 8, SIDE, SIDE, 4 * SIDE))
}
