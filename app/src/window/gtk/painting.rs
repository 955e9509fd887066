//! The way of the shell's pixels to the screen. It goes past druid, which would redraw the whole
//! window for the least change, and copy each pixel three times.

use std::rc::Rc;

use gtk::cairo::{self, Context, Format, ImageSurface, Operator};
use gtk::gdk;
use gtk::glib::translate::ToGlibPtr;
use gtk::prelude::*;
use radicand_views::Rect;

use crate::window::bands;
use crate::window::host::Host;

pub(super) fn connect(host: &Rc<Host>) {
    let to = host.clone();
    host.native.widgets.area.connect_draw(move |area, context| {
        let factor = f64::from(area.scale_factor());
        let size = druid::Size::new(area.allocated_width().into(), area.allocated_height().into());
        if to.fit(size * factor, to.native.widgets.scale() * factor) {
            area.queue_draw();
        }
        let parts = context.copy_clip_rectangle_list();
        let parts = parts.iter().flat_map(|parts| parts.iter());
        let parts = parts
            .map(|it| druid::Rect::from_origin_size((it.x(), it.y()), (it.width(), it.height())));
        paint(&to, context, parts).ok();
        Inhibit(true)
    });
}

pub(super) fn repaint(host: &Host, regions: &[Rect], is_echo: bool) {
    let widgets = &host.native.widgets;
    let parts = regions.iter().map(|&rect| widgets.to_widget(rect));
    // X11 lets a program draw whenever it likes, which spares the wait for a frame and its buffer.
    let at_once = widgets.area.window().filter(|it| is_echo && it.display().backend().is_x11());
    let Some(surface) = at_once else {
        return parts
            .for_each(|it| widgets.area.queue_draw_area(it.x(), it.y(), it.width(), it.height()));
    };
    #[allow(
        unsafe_code,
        reason = "gtk-rs leaves this call out, which gives a new context for a window"
    )]
    let context =
        unsafe { Context::from_raw_full(gdk::ffi::gdk_cairo_create(surface.to_glib_none().0)) };
    let parts = parts.map(|it| {
        let [x, y, width, height] = [it.x(), it.y(), it.width(), it.height()].map(f64::from);
        druid::Rect::from_origin_size((x, y), (width, height))
    });
    paint(host, &context, parts).ok();
    context.target().flush();
    surface.display().flush();
}

/// Paints `parts`, which are in the drawing area's coordinates.
fn paint(
    host: &Host,
    context: &Context,
    parts: impl Iterator<Item = druid::Rect>,
) -> Result<(), cairo::Error> {
    let factor = f64::from(host.native.widgets.area.scale_factor());
    let mut shell = host.shell();
    let Some(raster) = shell.pixels() else { return Ok(()) };
    let mut painted = Ok(());
    context.save()?;
    context.scale(1.0 / factor, 1.0 / factor);
    context.set_operator(Operator::Source);
    for part in parts {
        bands::each(raster, part.scale_from_origin(factor), |place, bytes| {
            painted = painted.and_then(|()| paint_band(context, place, bytes));
        });
    }
    context.restore().and(painted)
}

fn paint_band(
    context: &Context,
    place: druid::Rect,
    mut bytes: Vec<u8>,
) -> Result<(), cairo::Error> {
    for pixel in bytes.as_chunks_mut().0 {
        *pixel = u32::from_be_bytes(*pixel).rotate_right(8).to_ne_bytes();
    }
    let (width, height) = (place.width() as i32, place.height() as i32);
    let image = ImageSurface::create_for_data(bytes, Format::Rgb24, width, height, 4 * width)?;
    context.set_source_surface(&image, place.x0, place.y0)?;
    context.rectangle(place.x0, place.y0, place.width(), place.height());
    context.fill()
}
