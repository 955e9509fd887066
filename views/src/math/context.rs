use radicand_model::{Alphabet, MathStyle};

use super::constants::MATH;
use crate::boxes::{NONE, Paint, TokenId};
use crate::{Family, Typeface};

/// No part is asked to be narrower than this many ems.
pub(super) const NARROWEST: f32 = 6.0;

/// What a token inherits from those around it.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub style: MathStyle,
    /// Whether superscripts are kept low, as under a bar.
    pub cramped: bool,
    /// The size of text style, and that of the present style.
    pub text_size: f32,
    pub em: f32,
    pub alphabet: Alphabet,
    pub bold: bool,
    pub dotless: bool,
    pub round_empty_set: bool,
    /// Whether it spells a function's name, in which a minus sign is a hyphen.
    pub in_name: bool,
    pub typeface: Typeface,
    pub small_caps: bool,
    pub paint: Paint,
    /// The width at which slots break into lines.
    pub limit: f32,
    /// The number of brackets around it on its line.
    pub level: u8,
    /// Whether those brackets grow, so that a `\middle` must grow with them.
    pub fenced: bool,
    /// Whether nothing stands beside it, all the way out.
    pub alone: bool,
    /// The slots around it, counted from the last one that the user opened.
    pub depth: u16,
    /// About how many nodes may be shown.
    pub budget: u64,
    /// The token that new boxes are a part of.
    pub token: TokenId,
    /// The call whose template is being set. A template's tokens are no places of the formula.
    pub call: Option<u32>,
}

impl Context {
    pub fn new(size: f32, display: bool, budget: u64) -> Context {
        Context {
            style: if display { MathStyle::Display } else { MathStyle::Text },
            cramped: false,
            text_size: size,
            em: size,
            alphabet: Alphabet::Normal,
            bold: false,
            dotless: false,
            round_empty_set: false,
            in_name: false,
            typeface: Typeface::new(Family::Modern),
            small_caps: false,
            paint: Paint::Text,
            limit: f32::INFINITY,
            level: 0,
            fenced: false,
            alone: display,
            depth: 0,
            budget,
            token: NONE,
            call: None,
        }
    }

    pub fn styled(&self, style: MathStyle) -> Context {
        let scale = match style {
            MathStyle::Display | MathStyle::Text => 1.0,
            MathStyle::Script => MATH.script_scale,
            MathStyle::ScriptScript => MATH.script_script_scale,
        };
        Context { style, em: self.text_size * scale, ..*self }
    }

    pub fn cramp(&self) -> Context {
        Context { cramped: true, ..*self }
    }

    pub fn superscript(&self) -> Context {
        let style = if self.is_script() { MathStyle::ScriptScript } else { MathStyle::Script };
        Context { limit: f32::INFINITY, alone: false, ..self.styled(style) }
    }

    pub fn subscript(&self) -> Context {
        self.superscript().cramp()
    }

    /// The context of a part that has `ems` of something else beside it.
    pub fn narrowed(&self, ems: f32) -> Context {
        let limit = (self.limit - ems * self.em).max(self.limit.min(NARROWEST * self.em));
        Context { limit, alone: false, ..*self }
    }

    /// The same in another colour, unless it is a phantom.
    pub fn painted(&self, paint: Paint) -> Context {
        Context { paint: if self.paint == Paint::Unseen { self.paint } else { paint }, ..*self }
    }

    pub fn is_display(&self) -> bool {
        self.style == MathStyle::Display
    }

    pub fn is_script(&self) -> bool {
        self.style >= MathStyle::Script
    }

    /// 1 in a script, 2 in a script of a script, and otherwise 0.
    pub fn script_level(&self) -> u8 {
        u8::from(self.is_script()) + u8::from(self.style == MathStyle::ScriptScript)
    }

    /// The height of the line on which fraction bars and operators are centred.
    pub fn axis(&self) -> f32 {
        MATH.axis_height * self.em
    }

    /// The thickness of a plain line.
    pub fn thickness(&self) -> f32 {
        MATH.fraction_rule_thickness * self.em
    }
}
