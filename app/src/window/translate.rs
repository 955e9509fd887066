//! druid's events in the shell's terms.

use druid::{Event, KbKey, KeyEvent, MouseButton, MouseEvent, Selector, SingleUse};
use radicand_icons::editor::{Key, KeyCode, Modifiers};
use radicand_views::Point;

use crate::shell::{Button, Cursor, Input};

/// The command by which another thread sends input.
pub(super) const POSTED: Selector<SingleUse<Input>> = Selector::new("radicand.posted");

pub(super) fn input(event: &Event) -> Option<Input> {
    let at = |mouse: &MouseEvent| Point::new(mouse.pos.x as f32, mouse.pos.y as f32);
    Some(match event {
        Event::KeyDown(event) if event.key == KbKey::ContextMenu => {
            Input::Command("context-menu".into(), String::new())
        }
        // A dead key and a key that it cannot join come as one, as `^2` does.
        Event::KeyDown(KeyEvent { key: KbKey::Character(text), .. })
            if text.chars().count() > 1 =>
        {
            Input::Text(text.clone())
        }
        Event::Command(command) => command.get(POSTED)?.take()?,
        Event::KeyDown(event) => Input::Key(key(event)?, physical(event)),
        Event::MouseDown(mouse) => {
            let button = match mouse.button {
                MouseButton::Left => Button::Primary,
                MouseButton::Middle => Button::Middle,
                MouseButton::Right => Button::Secondary,
                MouseButton::X1 => return Some(Input::Command("back".into(), String::new())),
                MouseButton::X2 => return Some(Input::Command("forward".into(), String::new())),
                _ => return None,
            };
            Input::Press {
                at: at(mouse),
                button,
                clicks: mouse.count,
                modifiers: modifiers(mouse.mods),
            }
        }
        Event::MouseMove(mouse) => Input::Move(at(mouse)),
        Event::MouseUp(mouse) if mouse.button.is_left() => Input::Release(at(mouse)),
        Event::Wheel(mouse) => {
            let delta = Point::new(mouse.wheel_delta.x as f32, mouse.wheel_delta.y as f32);
            Input::Wheel { at: at(mouse), delta, modifiers: modifiers(mouse.mods) }
        }
        Event::WindowCloseRequested => Input::Command("quit".into(), String::new()),
        _ => return None,
    })
}

fn modifiers(held: druid::Modifiers) -> Modifiers {
    Modifiers { ctrl: held.ctrl(), shift: held.shift(), alt: held.alt() }
}

fn key(event: &KeyEvent) -> Option<Key> {
    let code = match &event.key {
        // With Super held, a letter is a shortcut of the desktop's.
        KbKey::Character(_) if event.mods.meta() => return None,
        KbKey::Character(text) => KeyCode::Char(text.chars().next()?),
        KbKey::ArrowLeft => KeyCode::Left,
        KbKey::ArrowRight => KeyCode::Right,
        KbKey::ArrowUp => KeyCode::Up,
        KbKey::ArrowDown => KeyCode::Down,
        KbKey::Home => KeyCode::Home,
        KbKey::End => KeyCode::End,
        KbKey::PageUp => KeyCode::PageUp,
        KbKey::PageDown => KeyCode::PageDown,
        KbKey::Backspace => KeyCode::Backspace,
        KbKey::Delete => KeyCode::Delete,
        KbKey::Insert => KeyCode::Insert,
        KbKey::Tab => KeyCode::Tab,
        KbKey::Enter => KeyCode::Enter,
        KbKey::Escape => KeyCode::Escape,
        other => KeyCode::F(other.to_string().strip_prefix('F')?.parse().ok()?),
    };
    Some(Key { code, modifiers: modifiers(event.mods) })
}

/// The letter or digit that a US keyboard has in the key's place.
fn physical(event: &KeyEvent) -> Option<char> {
    let name = event.code.to_string();
    name.strip_prefix("Key").or_else(|| name.strip_prefix("Digit"))?.to_lowercase().parse().ok()
}

pub(super) fn cursor(cursor: Cursor) -> druid::Cursor {
    match cursor {
        Cursor::Arrow => druid::Cursor::Arrow,
        Cursor::Text => druid::Cursor::IBeam,
        Cursor::Hand => druid::Cursor::Pointer,
        Cursor::Sideways => druid::Cursor::ResizeLeftRight,
    }
}
