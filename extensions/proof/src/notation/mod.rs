//! A formula as statements made of tokens that know their places.

mod statements;
mod tokens;

pub(crate) use statements::{Chain, Joint, chains};
pub(crate) use tokens::{Gap, Token, closer_of, expr_of, span_of, text_of, tokens_of, written};
