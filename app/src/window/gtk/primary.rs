//! The primary selection, which the middle button pastes.

use std::cell::RefCell;

use gtk::gdk;
use radicand_converters::notes;
use radicand_icons::editor::Clipping;

/// The last offer, which holds the exact tree.
#[derive(Default)]
pub(super) struct Primary(RefCell<Option<Clipping>>);

impl Primary {
    pub fn offer(&self, clipping: Clipping) {
        gtk::Clipboard::get(&gdk::SELECTION_PRIMARY).set_text(&clipping.text);
        self.0.replace(Some(clipping));
    }

    /// Gives `answer` what is selected on the desktop, if that is any text.
    pub fn request(&self, answer: impl FnOnce(Clipping) + 'static) {
        let own = self.0.borrow().clone();
        gtk::Clipboard::get(&gdk::SELECTION_PRIMARY).request_text(|primary, text| {
            let Some(text) = text.map(String::from) else { return };
            if let Some(own) = own.filter(|own| own.text == text) {
                return answer(own);
            }
            primary.request_contents(&gdk::Atom::intern("text/html"), |_, content| {
                let bytes = (content.length() > 0).then(|| content.data());
                let html = bytes.and_then(|bytes| notes::decode(&bytes).ok()).map(|html| html.text);
                // Some programs give what they have, whatever type is asked for.
                let html = html.filter(|html| *html != text);
                answer(Clipping::new(text, html));
            });
        });
    }
}
