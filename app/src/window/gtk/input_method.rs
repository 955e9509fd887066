//! Dead keys, compose sequences and input methods, which druid's GTK back end lacks.

use std::rc::Rc;

use gtk::gdk::ModifierType;
use gtk::prelude::*;

use crate::shell::Input;
use crate::window::host::Host;

/// Lets `context` see each key before druid does.
pub(super) fn connect(host: &Rc<Host>, context: &gtk::IMMulticontext) {
    let (window, area) = (&host.native.widgets.window, &host.native.widgets.area);
    context.set_client_window(area.window().as_ref());
    let to = host.clone();
    context.connect_commit(move |_, text| to.send(Input::Text(text.into())));
    let to = host.clone();
    context.connect_preedit_changed(move |context| {
        to.send(Input::Preedit(context.preedit_string().0.into()))
    });

    let filter = context.clone();
    window.connect_key_press_event(move |_, event| {
        // Some input methods would take Ctrl+. and the like for their own pickers.
        let held = event.state() & (ModifierType::CONTROL_MASK | ModifierType::SHIFT_MASK);
        let is_mark = event.keyval().to_unicode().is_some_and(|c| c.is_ascii_punctuation());
        Inhibit(!(held == ModifierType::CONTROL_MASK && is_mark) && filter.filter_keypress(event))
    });
    let filter = context.clone();
    window.connect_key_release_event(move |_, event| Inhibit(filter.filter_keypress(event)));

    let (to, context) = (host.clone(), context.clone());
    window.connect_is_active_notify(move |window| {
        if window.is_active() {
            context.focus_in()
        } else {
            context.focus_out()
        }
        to.send(Input::Focus(window.is_active()));
    });
}
