//! The system clipboard: through arboard, and through druid for the types that arboard lacks.

use anyhow::{Context, Result};
use druid::ClipboardFormat;
use gtk::gdk;
use radicand_icons::editor::Clipping;

const TEXT_TYPES: [&str; 4] =
    [ClipboardFormat::TEXT, "text/plain;charset=utf-8", "text/plain", "STRING"];

#[derive(Default)]
pub(super) struct Clipboard {
    /// Kept alive, since on X11 an offer ends with it.
    system: Option<arboard::Clipboard>,
    /// The last offer, which holds the exact tree.
    offered: Option<Clipping>,
}

/// Whether the offer is druid's. Asking arboard for it would wait on this very thread.
fn is_offered_by_druid() -> bool {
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

impl Clipboard {
    fn system(&mut self) -> Result<&mut arboard::Clipboard> {
        match &mut self.system {
            Some(system) => Ok(system),
            empty => Ok(empty.insert(arboard::Clipboard::new().context("There is no clipboard")?)),
        }
    }

    pub fn offer(&mut self, clipping: Clipping) -> Result<()> {
        let offered = if clipping.mathml.is_none() && clipping.picture.is_none() {
            self.offer_text(&clipping)
        } else {
            let text = TEXT_TYPES.map(|name| (name, Some(clipping.text.as_bytes())));
            let rich = [
                ("text/html", clipping.html.as_deref().map(str::as_bytes)),
                ("application/mathml+xml", clipping.mathml.as_deref().map(str::as_bytes)),
                ("image/png", clipping.picture.as_deref()),
            ];
            let formats = text.into_iter().chain(rich);
            let formats: Vec<_> = formats
                .filter_map(|(name, data)| Some(ClipboardFormat::new(name, data?)))
                .collect();
            druid::Application::global().clipboard().put_formats(&formats);
            // The claim must reach the display server before the next look at the clipboard.
            gdk::Display::default().iter().for_each(gdk::Display::sync);
            Ok(())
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
        if let Some(offered) = self.offered.clone().filter(|_| is_offered_by_druid()) {
            return Ok(offered);
        }
        let system = self.system()?;
        let (text, html) = (system.get_text().unwrap_or_default(), system.get().html().ok());
        let own = self.offered.clone().filter(|offered| !text.is_empty() && offered.text == text);
        Ok(own.unwrap_or_else(|| Clipping::new(text, html)))
    }

    /// Leaves the offer with the desktop's clipboard manager, as arboard does when it is dropped.
    pub fn hand_over(mut self) {
        if let Some(offered) = self.offered.take().filter(|_| is_offered_by_druid()) {
            self.offer_text(&offered).ok();
        }
    }
}
