//! The one druid widget, which fills the window.

use std::rc::Rc;

use druid::widget::prelude::*;

use super::host::Host;
use super::platform::Platform;
use super::translate;
use crate::shell::{Input, Startup};

pub(super) struct Canvas {
    startup: Option<Startup>,
    host: Option<Rc<Host>>,
}

impl Canvas {
    pub fn new(startup: Startup) -> Canvas {
        Canvas { startup: Some(startup), host: None }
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
        self.host.iter().for_each(|host| host.native.paint(host, ctx));
    }
}
