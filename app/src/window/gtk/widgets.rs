//! The GTK widgets behind druid's window, for what druid cannot do itself.

use druid::WindowHandle;
use gtk::gdk;
use gtk::prelude::*;
use radicand_views::Rect;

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

    /// GTK's pixels to each of the shell's. This follows the resolution of fonts.
    pub fn scale(&self) -> f64 {
        self.handle.get_scale().map_or(1.0, |scale| scale.x())
    }

    /// A rectangle of the shell's, in the drawing area's coordinates.
    pub fn to_widget(&self, rect: Rect) -> gdk::Rectangle {
        let scale = self.scale() as f32;
        let [left, top] = [rect.left, rect.top].map(|edge| (edge * scale).floor() as i32);
        let [right, bottom] = [rect.right, rect.bottom].map(|edge| (edge * scale).ceil() as i32);
        gdk::Rectangle::new(left, top, right - left, bottom - top)
    }
}
