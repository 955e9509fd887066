//! `radicand check --derivations`.
