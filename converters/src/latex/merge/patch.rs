//! Exchanging just those of the author's tokens that an edit has changed.
//!
//! Authors and our writer differ most in which arguments they put in braces. So all three texts are
//! first given every brace, then patched, and the braces that nobody wrote are taken off again.

use super::{Tokens, joined, places_in};

#[derive(Clone, Copy)]
struct Piece<'a> {
    /// The space before it.
    space: &'a str,
    token: &'a str,
    /// Whether it is a brace that was not written.
    is_implied: bool,
    /// Whether the edit put it in, or took something out before it.
    is_changed: bool,
}

impl<'a> Piece<'a> {
    fn written((space, token): (&'a str, &'a str)) -> Piece<'a> {
        Piece { space, token, is_implied: false, is_changed: false }
    }

    fn implied(token: &'a str) -> Piece<'a> {
        Piece { is_implied: true, ..Piece::written(("", token)) }
    }

    fn is_brace(&self) -> bool {
        matches!(self.token, "{" | "}")
    }
}

/// Where an insertion goes among tokens that only the author wrote.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Early,
    Late,
}

/// The ways to give `former` the changes from `base` to `new`, the most sparing first.
pub(super) fn patches<'a>(
    former: &Tokens<'a>,
    base: &Tokens<'a>,
    new: &Tokens<'a>,
) -> impl Iterator<Item = String> {
    let [base, new] = [base, new].map(with_braced_scripts);
    let (former, places) = aligned(&pieces(former), &base);
    let patched: Vec<_> = [Side::Early, Side::Late]
        .into_iter()
        .filter_map(|side| patch(&former, &places, &base, &new, side))
        .collect();
    let ways = [false, true].into_iter().flat_map(|it| (0..2).map(move |side| (it, side)));
    ways.filter_map(move |(braces_changes, side)| Some(written(patched.get(side)?, braces_changes)))
}

fn pieces<'a>(tokens: &Tokens<'a>) -> Vec<Piece<'a>> {
    tokens.spaced(0..tokens.tokens.len()).map(Piece::written).collect()
}

/// What our writer wrote, with braces around the scripts of one token too.
fn with_braced_scripts<'a>(tokens: &Tokens<'a>) -> Vec<Piece<'a>> {
    let mut braced: Vec<Piece> = Vec::new();
    for piece in pieces(tokens) {
        if !piece.is_brace() && braced.last().is_some_and(|last| matches!(last.token, "^" | "_")) {
            braced.extend([Piece::implied("{"), piece, Piece::implied("}")]);
        } else {
            braced.push(piece);
        }
    }
    braced
}

/// For each brace, the index of its partner.
fn partners(pieces: &[Piece]) -> Vec<Option<usize>> {
    let (mut partners, mut open) = (vec![None; pieces.len()], Vec::new());
    for (index, piece) in pieces.iter().enumerate() {
        if piece.token == "{" {
            open.push(index);
        } else if piece.token == "}"
            && let Some(start) = open.pop()
        {
            (partners[start], partners[index]) = (Some(index), Some(start));
        }
    }
    partners
}

/// `former` with the braces of `base` that it lacks, and the place in that of each piece of `base`.
fn aligned<'a>(former: &[Piece<'a>], base: &[Piece]) -> (Vec<Piece<'a>>, Vec<Option<usize>>) {
    let content = |pieces: &[Piece]| -> Vec<usize> {
        (0..pieces.len()).filter(|&index| !pieces[index].is_brace()).collect()
    };
    let (ours, theirs) = (content(base), content(former));
    let found = places_in(
        &ours.iter().map(|&index| base[index].token).collect::<Vec<_>>(),
        &theirs.iter().map(|&index| former[index].token).collect::<Vec<_>>(),
    );
    let mut places = vec![None; base.len()];
    ours.iter().zip(found).for_each(|(&index, found)| places[index] = found.map(|at| theirs[at]));

    // Inner pairs close first, so each pair finds the extent of its content in `former`.
    let (former_partners, mut extents) = (partners(former), places.clone());
    let (mut opened, mut closed) = (vec![Vec::new(); former.len()], vec![Vec::new(); former.len()]);
    for (close, open) in partners(base).into_iter().enumerate() {
        let Some(open) = open.filter(|&open| open < close) else { continue };
        let inside = if open + 1 == close {
            let start = open.checked_sub(1).map_or(Some(0), |at| Some(extents[at]? + 1));
            start.map(|start| start + 1..start + 1)
        } else {
            extents[open + 1].zip(extents[close - 1]).map(|(first, last)| first..last + 1)
        };
        let Some(inside) = inside else { continue };
        let before = inside.start.checked_sub(1);
        if before.and_then(|at| *former_partners.get(at)?) == Some(inside.end) {
            (places[open], places[close]) = (before, Some(inside.end));
            (extents[open], extents[close]) = (before, Some(inside.end));
        } else if !inside.is_empty() {
            opened[inside.start].push(open);
            closed[inside.end - 1].push(close);
            (extents[open], extents[close]) = (Some(inside.start), Some(inside.end - 1));
        }
    }

    let (mut full, mut moved, mut implied) = (Vec::new(), Vec::new(), Vec::new());
    for (index, piece) in former.iter().enumerate() {
        let start = full.len();
        for &open in opened[index].iter().rev() {
            implied.push((open, full.len()));
            full.push(Piece::implied("{"));
        }
        moved.push(full.len());
        full.push(Piece { space: "", ..*piece });
        full[start].space = piece.space;
        for &close in &closed[index] {
            implied.push((close, full.len()));
            full.push(Piece::implied("}"));
        }
    }
    places.iter_mut().flatten().for_each(|place| *place = moved[*place]);
    implied.into_iter().for_each(|(index, place)| places[index] = Some(place));
    (full, places)
}

/// `former` with just those of its pieces exchanged that differ between `base` and `new`.
fn patch<'a>(
    former: &[Piece<'a>],
    places: &[Option<usize>],
    base: &[Piece<'a>],
    new: &[Piece<'a>],
    side: Side,
) -> Option<Vec<Piece<'a>>> {
    let tokens = |pieces: &[Piece<'a>]| pieces.iter().map(|it| it.token).collect::<Vec<_>>();
    let found = places_in(&tokens(base), &tokens(new));
    let kept = found.iter().enumerate().filter_map(|(old, &new)| Some([old, new?]));
    let space = |pieces: &[Piece<'a>], index: usize| pieces.get(index).map_or("", |it| it.space);
    let (mut former, mut out, mut done, mut from) = (former.to_vec(), Vec::new(), 0, [0; 2]);
    // A brace that has come to serve another argument is written, or not, as we would have it.
    let (old_partners, new_partners) = (partners(base), partners(new));
    for [old, at] in kept.clone() {
        let (Some(partner), Some(place)) = (old_partners[old], places[old]) else { continue };
        let before = old.min(partner).checked_sub(1);
        let was_script = before.is_some_and(|before| matches!(base[before].token, "^" | "_"));
        let is_same = found[partner] == new_partners[at]
            && (base[old].is_implied == new[at].is_implied || was_script && new[at].is_implied);
        if !is_same {
            former[place].is_implied = new[at].is_implied;
        }
    }
    for to in kept.chain([[base.len(), new.len()]]) {
        let (old, added) = (from[0]..to[0], from[1]..to[1]);
        from = to.map(|index| index + 1);
        if old.is_empty() && added.is_empty() {
            continue;
        }
        let lost = if old.is_empty() {
            let early = old.start.checked_sub(1).map_or(Some(0), |at| Some(places[at]? + 1));
            let late = places.get(old.end).copied().unwrap_or(Some(former.len()));
            let at = if side == Side::Late { late.or(early) } else { early.or(late) }?;
            at..at
        } else {
            places[old.start]?..places[old.end - 1]? + 1
        };
        if lost.start < done || lost.end < lost.start {
            return None;
        }
        out.extend(&former[done..lost.start]);
        let first = out.len();
        out.extend(new[added.clone()].iter().map(|piece| Piece { is_changed: true, ..*piece }));
        if let Some(piece) = out.get_mut(first).filter(|_| !lost.is_empty()) {
            piece.space = space(&former, lost.start);
        }
        done = lost.end;
        // What follows starts a line if it does so in `new`, or if what was deleted did.
        let wanted =
            if added.is_empty() { space(&former, lost.start) } else { space(new, added.end) };
        if let Some(next) = former.get_mut(done) {
            next.is_changed |= added.is_empty();
            if wanted.contains('\n') && !next.space.contains('\n') {
                next.space = wanted;
            }
        }
    }
    out.extend(&former[done..]);
    Some(out)
}

/// The text of `pieces`, with implied braces only where their content has changed and is more than
/// one token, or with `braces_changes` wherever it has changed.
fn written(pieces: &[Piece], braces_changes: bool) -> String {
    let partners = partners(pieces);
    // What changes inside an argument, as in `x_\mathrm{ab}`, is no reason for braces around it.
    let has_changed = |open: usize, close: usize| {
        let next = |&at: &usize| Some(partners[at].filter(|&end| end > at).unwrap_or(at) + 1);
        let level = std::iter::successors(Some(open + 1), |at| next(at).filter(|&at| at <= close));
        let is_changed = |at: usize| pieces[at].is_changed;
        if braces_changes {
            (open + 1..=close).any(is_changed)
        } else {
            level.into_iter().any(is_changed)
        }
    };
    let is_needless = |index: usize| {
        partners[index].is_some_and(|partner| {
            let (open, close) = (index.min(partner), index.max(partner));
            pieces[open].is_implied
                && pieces[close].is_implied
                && (close == open + 2 && !braces_changes || !has_changed(open, close))
        })
    };
    let (mut tokens, mut carried) = (Vec::<(&str, &str)>::new(), "");
    for (index, piece) in pieces.iter().enumerate() {
        let space = if carried.is_empty() { piece.space } else { std::mem::take(&mut carried) };
        if is_needless(index) {
            carried = space;
            continue;
        }
        // The space of `\hat x` only ended the name.
        let ended_name = piece.is_implied
            && space == " "
            && tokens.last().is_some_and(|(_, last)| last.starts_with('\\'));
        tokens.push((if ended_name { "" } else { space }, piece.token));
    }
    joined(&tokens)
}
