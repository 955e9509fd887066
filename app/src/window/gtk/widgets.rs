//! The GTK widgets behind druid's window, for what druid cannot do itself.

use druid::WindowHandle;
use gtk::gdk;
use gtk::prelude::*;
use radicand_views::Rect;

use crate::window::translate;

pub(super) struct Widgets {
    handle: WindowHandle,
    pub window: gtk::ApplicationWindow,
    pub column: gtk::Box,
    pub area: gtk::DrawingArea,
}

impl Widgets {
    /// Panics unless druid has built its one window: a drawing area in a box.
    pub fn find(handle: WindowHandle) -> Widgets {
        fn first<T: IsA<gtk::Widget>>(widgets: Vec<gtk::Widget>) -> T {
            widgets.into_iter().find_map(|widget| widget.downcast().ok()).expect("druid's widgets")
        }
        let window: gtk::ApplicationWindow = first(gtk::Window::list_toplevels());
        let column: gtk::Box = first(window.children());
        let area: gtk::DrawingArea = first(column.children());
        // druid asks for every step of the pointer, of which a drag needs only the last.
        area.window().iter().for_each(|surface| surface.set_event_compression(true));
        if let Some(application) = window.application() {
            // GTK would otherwise complain that it cannot open the notes among the arguments.
            application.connect_handle_local_options(|_, _| 0);
        }
        Widgets { handle, window, column, area }
    }

    /// A rectangle of the shell's, in the drawing area's coordinates.
    pub fn to_widget(&self, rect: Rect) -> gdk::Rectangle {
        let scale = self.handle.get_scale().map_or(1.0, |scale| scale.x() as f32);
        let [left, top] = [rect.left, rect.top].map(|edge| (edge * scale).floor() as i32);
        let [right, bottom] = [rect.right, rect.bottom].map(|edge| (edge * scale).ceil() as i32);
        gdk::Rectangle::new(left, top, right - left, bottom - top)
    }

    /// Has druid paint these regions. It asks GTK to redraw the whole window for the least of
    /// them, so that request is taken back and replaced by one for the regions alone.
    pub fn repaint(&self, regions: &[Rect]) {
        let Some(surface) = self.window.window().filter(|_| !regions.is_empty()) else { return };
        let pending = surface.update_area();
        regions.iter().for_each(|&rect| self.handle.invalidate_rect(translate::rect(rect)));
        surface.update_area();
        pending.iter().for_each(|pending| surface.invalidate_region(pending, true));
        for area in regions.iter().map(|&rect| self.to_widget(rect)) {
            self.area.queue_draw_area(area.x(), area.y(), area.width(), area.height());
        }
    }
}
