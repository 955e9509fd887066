//! What the desktop tells the window and shows of it: its theme, dropped files, and the icon.

use std::rc::Rc;

use gtk::gdk_pixbuf::{Colorspace, Pixbuf};
use gtk::prelude::*;
use gtk::traits::SettingsExt;
use gtk::{gdk, gio, glib};

use crate::shell::Input;
use crate::window::host::Host;
use crate::window::icon::{self, SIDE};

pub(super) fn connect(host: &Rc<Host>) {
    let (window, area) = (&host.native.widgets.window, &host.native.widgets.area);
    window.set_icon(pixbuf().as_ref());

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

fn pixbuf() -> Option<Pixbuf> {
    let port = icon::drawn()?;
    let bytes = glib::Bytes::from(port.pixels());
    Some(Pixbuf::from_bytes(&bytes, Colorspace::Rgb, true, 8, SIDE, SIDE, 4 * SIDE))
}
