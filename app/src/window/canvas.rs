//! The one druid widget, which fills the window.

use std::rc::Rc;

use druid::piet::{ImageFormat, InterpolationMode};
use druid::widget::prelude::*;
use druid::{Rect, Scalable};
use radicand_views::RasterPort;

use super::host::Host;
use super::platform::Platform;
use super::translate;
use crate::shell::{Input, Startup};

pub(super) struct Canvas {
    startup: Option<Startup>,
    host: Option<Rc<Host>>,
    /// The size in device pixels and the scale that the shell was last told.
    measures: (u32, u32, f32),
}

impl Canvas {
    pub fn new(startup: Startup) -> Canvas {
        Canvas { startup: Some(startup), host: None, measures: (0, 0, 0.0) }
    }
}

impl Widget<()> for Canvas {
    fn event(&mut self, ctx: &mut EventCtx, event: &Event, _: &mut (), _: &Env) {
        match event {
            Event::WindowConnected => {
                ctx.request_focus();
                self.host = self.startup.take().map(|startup| {
                    Host::new(startup, ctx.window().clone(), ctx.get_external_handle())
                });
            }
            Event::MouseDown(_) => ctx.set_active(true),
            Event::MouseUp(mouse) => ctx.set_active(!mouse.buttons.is_empty()),
            _ => {}
        }
        let Some(host) = &self.host else { return };
        if let Some(input) = translate::input(event) {
            ctx.set_handled();
            host.send(input);
            ctx.set_cursor(&translate::cursor(host.shell().cursor()));
        }
    }

    fn lifecycle(&mut self, _: &mut LifeCycleCtx, event: &LifeCycle, _: &(), _: &Env) {
        if let (LifeCycle::HotChanged(false), Some(host)) = (event, &self.host) {
            host.send(Input::Leave);
        }
    }

    fn update(&mut self, _: &mut UpdateCtx, _: &(), _: &(), _: &Env) {}

    fn layout(&mut self, _: &mut LayoutCtx, limits: &BoxConstraints, _: &(), _: &Env) -> Size {
        limits.max()
    }

    fn paint(&mut self, ctx: &mut PaintCtx, _: &(), _: &Env) {
        let Some(host) = &self.host else { return };
        // druid knows the scale that comes from the font resolution, but not GTK's whole factor.
        let factor = host.native.scale_factor();
        let (size, scale) = (ctx.size().to_px(ctx.scale()) * factor, ctx.scale().x() * factor);
        let measures = (size.width.round() as u32, size.height.round() as u32, scale as f32);
        let mut regions = ctx.region().rects().to_vec();
        if std::mem::replace(&mut self.measures, measures) != measures {
            host.resize(Input::Resize { width: measures.0, height: measures.1, scale: measures.2 });
            regions = vec![ctx.region().bounding_box()];
        }
        let mut shell = host.shell();
        let Some(raster) = shell.pixels() else { return };
        let whole = Rect::new(0.0, 0.0, measures.0.into(), measures.1.into());
        for region in regions {
            blit(ctx, raster, region.scale_from_origin(scale).expand().intersect(whole), scale);
        }
    }
}

/// Shows a part of the raster, which is given in whole device pixels.
fn blit(ctx: &mut PaintCtx, raster: &RasterPort, part: Rect, scale: f64) {
    /// Bands of this many rows keep the copies small and in the processor's cache.
    const BAND: usize = 64;
    let [left, top, right, bottom] = [part.x0, part.y0, part.x1, part.y1].map(|edge| edge as usize);
    let mut rows =
        raster.pixels().chunks_exact(raster.size().0 as usize * 4).take(bottom).skip(top);
    let mut band = Vec::new();
    for y in (top..bottom).step_by(BAND).filter(|_| left < right) {
        band.clear();
        rows.by_ref().take(BAND).for_each(|row| band.extend_from_slice(&row[left * 4..right * 4]));
        let height = BAND.min(bottom - y);
        if let Ok(image) = ctx.make_image(right - left, height, &band, ImageFormat::RgbaPremul) {
            let place = Rect::new(part.x0, y as f64, part.x1, (y + height) as f64);
            ctx.draw_image(
                &image,
                place.scale_from_origin(1.0 / scale),
                InterpolationMode::NearestNeighbor,
            );
        }
    }
}
