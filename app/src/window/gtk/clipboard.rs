//! The system clipboard: through arboard, and through GTK for the types that arboard lacks.

use anyhow::{Context, Result};
use gtk::{TargetEntry, TargetFlags, gdk};
use radicand_icons::editor::Clipping;

use crate::panics;

/// A type of content, whether a clipping has that form, and its bytes.
type Form = (&'static str, fn(&Clipping) -> bool, fn(&Clipping) -> Option<Vec<u8>>);

const fn text(name: &'static str) -> Form {
    (name, |_| true, |it| Some(it.text.clone().into()))
}

#[rustfmt::skip]
const FORMS: [Form; 8] = [
    text("UTF8_STRING"), text("text/plain;charset=utf-8"), text("text/plain"), text("STRING"),
    ("text/rtf", Clipping::has_icons, |it| it.in_format("rtf-fragment")),
    ("text/html", Clipping::has_icons, |it| it.in_format("html-pictured")),
    ("application/mathml+xml", |it| it.mathml.is_some(), |it| it.mathml.clone().map(Into::into)),
    ("image/png", |it| it.picture.is_some() || it.mathml.is_some(), |it| it.picture.clone().or_else(|| it.formula_picture())),
];

#[derive(Default)]
pub(super) struct Clipboard {
    /// Kept alive, since on X11 an offer ends with it.
    system: Option<arboard::Clipboard>,
    /// The last offer, which holds the exact tree.
    offered: Option<Clipping>,
}

/// Whether the offer is GTK's. Asking arboard for it would wait on this very thread.
fn is_offered_by_gtk() -> bool {
    gdk::selection_owner_get(&gdk::SELECTION_CLIPBOARD).is_some()
}

/// Gives `answer` the PNG file that the clipboard holds, if it holds one.
pub(super) fn request_picture(answer: impl FnOnce(Option<Vec<u8>>) + 'static) {
    let clipboard = gtk::Clipboard::get(&gdk::SELECTION_CLIPBOARD);
    clipboard.request_contents(&gdk::Atom::intern("image/png"), |_, content| {
        // Some programs give what they have, whatever type is asked for.
        let bytes = (content.length() > 0).then(|| content.data());
        answer(bytes.filter(|bytes| bytes.starts_with(b"\x89PNG")))
    });
}

/// Claims the clipboard. Each form is made when a program asks for it.
fn offer_forms(clipping: Clipping) -> Result<()> {
    let forms = (0..).zip(FORMS).filter(|(_, form)| form.1(&clipping));
    let targets: Vec<_> =
        forms.map(|(index, form)| TargetEntry::new(form.0, TargetFlags::empty(), index)).collect();
    let clipboard = gtk::Clipboard::get(&gdk::SELECTION_CLIPBOARD);
    let is_claimed = clipboard.set_with_data(&targets, move |_, request, index| {
        let (name, _, bytes) = FORMS[index as usize];
        if let Ok(Some(bytes)) = panics::contain(|| bytes(&clipping)) {
            request.set(&gdk::Atom::intern(name), 8, &bytes);
        }
    });
    // The claim must reach the display server before the next look at the clipboard.
    gdk::Display::default().iter().for_each(gdk::Display::sync);
    is_claimed.then_some(()).context("Cannot copy")
}

impl Clipboard {
    fn system(&mut self) -> Result<&mut arboard::Clipboard> {
        match &mut self.system {
            Some(system) => Ok(system),
            empty => Ok(empty.insert(arboard::Clipboard::new().context("There is no clipboard")?)),
        }
    }

    pub fn offer(&mut self, clipping: Clipping) -> Result<()> {
        let offered = match clipping.has_icons() || clipping.picture.is_some() {
            true => offer_forms(clipping.clone()),
            false => self.offer_text(&clipping),
        };
        self.offered = Some(clipping);
        offered
    }

    fn offer_text(&mut self, clipping: &Clipping) -> Result<()> {
        let system = self.system()?;
        match &clipping.html {
            Some(html) => system.set_html(html, Some(&clipping.text)),
            None => system.set_text(&clipping.text),
        }
        .context("Cannot copy")
    }

    pub fn read(&mut self) -> Result<Clipping> {
        if let Some(offered) = self.offered.clone().filter(|_| is_offered_by_gtk()) {
            return Ok(offered);
        }
        let system = self.system()?;
        let (text, html) = (system.get_text().unwrap_or_default(), system.get().html().ok());
        let own = self.offered.clone().filter(|offered| !text.is_empty() && offered.text == text);
        Ok(own.unwrap_or_else(|| Clipping::new(text, html)))
    }

    /// Leaves the offer with the desktop's clipboard manager, as arboard does when it is dropped.
    pub fn hand_over(mut self) {
        if let Some(mut offered) = self.offered.take().filter(|_| is_offered_by_gtk()) {
            offered.html =
                offered.in_format("html-pictured").and_then(|it| String::from_utf8(it).ok());
            self.offer_text(&offered).ok();
        }
    }
}
