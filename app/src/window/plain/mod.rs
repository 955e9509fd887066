//! The platform where druid stands on the system's own windows. This part is made of portable
//! crates. What only one system can do is in `system`, which so far is written for Windows alone.

mod alarm;
mod clipboard;
#[cfg_attr(windows, path = "win32/mod.rs")]
#[cfg_attr(not(windows), path = "bare.rs")]
mod system;
mod watching;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use accesskit::TreeUpdate;
use anyhow::{Context, Result};
use druid::piet::{ImageFormat, InterpolationMode};
use druid::{ExtEventSink, PaintCtx, RenderContext, Scalable, SingleUse, Target, WindowHandle};
use radicand_icons::editor::Clipping;
use radicand_views::Rect;

use self::alarm::Alarm;
use self::clipboard::Clipboard;
use self::system::System;
use self::watching::Watching;
use super::bands;
use super::host::Host;
use super::platform::{Platform, Post};
use super::translate::POSTED;
use crate::shell::{FileChoice, Input, Voice};

pub(super) struct Plain {
    handle: WindowHandle,
    post: Post,
    system: System,
    title: RefCell<String>,
    alarm: Alarm,
    watching: RefCell<Watching>,
    clipboard: RefCell<Clipboard>,
}

impl Platform for Plain {
    fn prepare() {
        System::prepare();
    }

    fn init() -> Result<()> {
        System::init();
        Ok(())
    }

    fn new(handle: WindowHandle, events: ExtEventSink) -> (Plain, Post) {
        // After the window has closed, nobody waits for input.
        let post: Post = Arc::new(move |input| {
            events.submit_command(POSTED, SingleUse::new(input), Target::Global).ok();
        });
        let plain = Plain {
            system: System::new(&handle, post.clone()),
            title: RefCell::default(),
            alarm: Alarm::new(post.clone()),
            watching: RefCell::new(Watching::new(post.clone())),
            clipboard: RefCell::default(),
            handle,
            post: post.clone(),
        };
        (plain, post)
    }

    fn is_dark(&self) -> bool {
        self.system.is_dark()
    }

    fn connect(&self, host: &Rc<Host>) {
        self.system.connect(host);
    }

    fn repaint(&self, _: &Host, regions: &[Rect], _: bool) {
        regions.iter().for_each(|&rect| self.handle.invalidate_rect(to_druid(rect)));
    }

    fn paint(&self, host: &Host, ctx: &mut PaintCtx) {
        let scale = ctx.scale().x();
        let regions = match host.fit(ctx.size().to_px(ctx.scale()), scale) {
            true => vec![ctx.region().bounding_box()],
            false => ctx.region().rects().to_vec(),
        };
        let mut shell = host.shell();
        let Some(raster) = shell.pixels() else { return };
        for region in regions {
            bands::each(raster, region.scale_from_origin(scale), |place, bytes| {
                let (width, height) = (place.width() as usize, place.height() as usize);
                if let Ok(image) = ctx.make_image(width, height, &bytes, ImageFormat::RgbaPremul) {
                    let place = place.scale_from_origin(1.0 / scale);
                    ctx.draw_image(&image, place, InterpolationMode::NearestNeighbor);
                }
            });
        }
    }

    fn set_title(&self, title: &str) {
        if self.title.replace(title.into()) != title {
            self.handle.set_title(title);
        }
    }

    fn set_dark(&self, dark: bool) {
        self.system.set_dark(dark);
    }

    fn set_caret(&self, caret: Rect) {
        let scale = self.handle.get_scale().map_or(1.0, |scale| scale.x());
        self.system.set_caret(to_druid(caret).scale_from_origin(scale));
    }

    fn end_composition(&self) {
        self.system.end_composition();
    }

    fn set_alarm(&self, _: &Rc<Host>, deadline: Option<Instant>) {
        self.alarm.set(deadline);
    }

    fn watch(&self, _: &Rc<Host>, paths: Vec<PathBuf>) {
        self.watching.borrow_mut().follow(paths);
    }

    fn tell_reader(&self, expose: impl FnOnce(bool, Voice) -> TreeUpdate) {
        self.system.tell_reader(expose);
    }

    fn copy(&self, clipping: Clipping) -> Result<()> {
        self.clipboard.borrow_mut().offer(clipping)
    }

    fn paste(&self, host: &Rc<Host>) -> Result<()> {
        let content = self.clipboard.borrow_mut().read()?;
        host.send(content);
        Ok(())
    }

    /// The dialog has a thread of its own, since druid cannot paint while it waits for one.
    fn choose_files(&self, _: &Rc<Host>, choice: FileChoice) {
        let mut dialog = self.system.owning(rfd::FileDialog::new()).set_title(&choice.title);
        if let Some(folder) = &choice.folder {
            dialog = dialog.set_directory(folder);
        }
        let patterns: Vec<_> = choice.extensions.iter().map(|it| format!("*.{it}")).collect();
        let dialog = dialog.add_filter(patterns.join(", "), &choice.extensions);
        let (dialog, post) = (dialog.add_filter("All files", &["*"]), self.post.clone());
        std::thread::spawn(move || {
            post(Input::Chosen(match choice.name {
                Some(name) => dialog.set_file_name(name).save_file().into_iter().collect(),
                None if choice.wants_folder() => dialog.pick_folder().into_iter().collect(),
                None => dialog.pick_files().unwrap_or_default(),
            }))
        });
    }

    fn launch(&self, target: &str) -> Result<()> {
        open::that_detached(target).with_context(|| format!("Cannot open {target}"))
    }

    fn leave(&self) {}
}

fn to_druid(rect: Rect) -> druid::Rect {
    let [x0, y0, x1, y1] = [rect.left, rect.top, rect.right, rect.bottom].map(f64::from);
    druid::Rect { x0, y0, x1, y1 }
}
