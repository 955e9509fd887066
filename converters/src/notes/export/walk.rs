//! The walk over a note that every export makes.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use radicand_icons::note::{
    Block, BlockKind, ContainerKind, DECLARATIONS, Division, Embed, EmbedFormat, FormatContext,
    Formula, Icon, Image, Marker, Note, NoteError, Position, Role, Style, code_language,
};
use radicand_icons::page::{Theme, anchors};
use radicand_model::{Alignment, Kind};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::outline::{Node, Outline, front_matter_title};
use super::{Element, Equation, Picture, Target};
use crate::notes::address::{is_harmless, is_remote, percent_decoded, percent_encoded};

/// A table with a longer row than this, in characters, has to wrap its cells.
const WIDE_ROW: usize = 70;

/// Tells `target` the content of `note`.
pub(super) fn walk<T: Target>(
    target: &mut T,
    note: &Note,
    context: &mut FormatContext,
) -> Result<(), NoteError> {
    let outline = Outline::of(note);
    let footnotes = outline
        .footnotes
        .iter()
        .enumerate()
        .rev()
        .map(|(index, (label, nodes))| (label, (index, &nodes[..])));
    let mut targets = anchors(note);
    targets.retain(|_, index| can_be_target(note.block(*index)));
    let mut walk = Walk {
        target,
        note,
        context,
        depth: 0,
        footnotes: footnotes.collect(),
        numbers: FxHashMap::default(),
        in_footnote: false,
        anchors: written_anchors(note, &targets),
        targets: &targets,
    };
    if let Some(title) = front_matter_title(note) {
        walk.words(&Element::Title, title)?;
    }
    walk.nodes(&outline.nodes)?;
    walk.in_footnote = true;
    for (index, (label, nodes)) in outline.footnotes.iter().enumerate() {
        if !walk.numbers.contains_key(&index) {
            walk.container(&Element::Endnote(label), nodes)?;
        }
    }
    walk.context.report(1, 1);
    Ok(())
}

/// The one anchor that is written for each block that has any. Links to the others lead to it.
pub(in crate::notes) fn written_anchors<'a>(
    note: &Note,
    anchors: &'a HashMap<String, usize>,
) -> BTreeMap<usize, &'a str> {
    let targets = anchors
        .iter()
        .filter(|(anchor, index)| !anchor.is_empty() && can_be_target(note.block(**index)));
    let mut written: Vec<_> = targets.map(|(anchor, index)| (*index, anchor.as_str())).collect();
    written.sort_by_cached_key(|&(_, anchor)| (note.label(anchor).is_none(), anchor));
    written.into_iter().collect()
}

struct Walk<'a, 'b, T> {
    target: &'a mut T,
    note: &'a Note,
    context: &'a mut FormatContext<'b>,
    depth: usize,
    footnotes: FxHashMap<&'a SmolStr, (usize, &'a [Node])>,
    /// The number of each footnote whose text has been written.
    numbers: FxHashMap<usize, usize>,
    in_footnote: bool,
    /// The anchor of each block that has one, and the block of each anchor.
    anchors: BTreeMap<usize, &'a str>,
    targets: &'a HashMap<String, usize>,
}

type Done = Result<(), NoteError>;

impl<T: Target> Walk<'_, '_, T> {
    fn within(&mut self, element: &Element, content: impl FnOnce(&mut Self) -> Done) -> Done {
        self.target.open(element, self.depth);
        content(self)?;
        self.target.close();
        Ok(())
    }

    fn text(&mut self, text: &str) -> Done {
        if !text.is_empty() {
            self.target.text(text);
        }
        Ok(())
    }

    fn words(&mut self, element: &Element, text: &str) -> Done {
        self.within(element, |walk| walk.text(text))
    }

    fn container(&mut self, element: &Element, nodes: &[Node]) -> Done {
        self.within(element, |walk| {
            walk.depth += 1;
            walk.nodes(nodes)?;
            walk.depth -= 1;
            Ok(())
        })
    }

    fn nodes(&mut self, nodes: &[Node]) -> Done {
        nodes.iter().try_for_each(|node| match node {
            Node::Block(index) => self.block(*index),
            Node::Table(rows) => self.table(rows.clone()),
            Node::Quote(nodes) => self.container(&Element::Quote, nodes),
            Node::Division(division, nodes) => self.division(division, nodes),
            Node::List(marker, items) => {
                let first =
                    if let Marker::Number(number, _) = marker { Some(*number) } else { None };
                self.within(&Element::List(first), |walk| {
                    items.iter().zip(0..).try_for_each(|((task, nodes), earlier)| {
                        let number = first.map(|first| first.saturating_add(earlier));
                        walk.container(&Element::Item { number, task: *task }, nodes)
                    })
                })
            }
        })
    }

    fn division(&mut self, division: &Division, nodes: &[Node]) -> Done {
        let color = Theme::light().division_color(division);
        let has_title = matches!(nodes, [Node::Block(first), ..] if *self.note.block(*first).kind() == BlockKind::CalloutTitle);
        match division.role {
            Role::Callout | Role::Statement | Role::Proof => {
                self.within(&Element::Callout(division, color), |walk| {
                    if !has_title {
                        walk.words(&Element::CalloutTitle(color), &division.noun())?;
                    }
                    walk.depth += 1;
                    walk.nodes(nodes)?;
                    walk.depth -= 1;
                    Ok(())
                })
            }
            Role::Item | Role::Output => self.container(&Element::Indent, nodes),
            _ => self.nodes(nodes),
        }
    }

    /// A paragraph or a title, with what its division sets around its words.
    fn prose(&mut self, index: usize) -> Done {
        let (block, lead) = (self.note.block(index), self.note.lead(index));
        let (division, is_title) = (block.division(), *block.kind() == BlockKind::CalloutTitle);
        let is_figure = division.as_ref().is_some_and(|it| it.role == Role::Figure);
        let element = match &division {
            _ if is_figure => Element::Caption,
            Some(division) if is_title => {
                Element::CalloutTitle(Theme::light().division_color(division))
            }
            _ => Element::Paragraph,
        };
        let mut anchor = self.anchors.get(&index).copied();
        let mut place = |walk: &mut Self| {
            anchor.take().map_or(Ok(()), |it| walk.words(&Element::Anchor(it), ""))
        };
        if let Some(figure) = division.as_ref().filter(|it| is_title && !it.pictures.is_empty()) {
            self.within(&Element::Caption, |walk| {
                place(walk).map(|()| figure.pictures.iter().for_each(|picture| walk.image(picture)))
            })?;
        }
        if lead.is_none() && !shows_anything(block) {
            return place(self);
        }
        let lead = lead.unwrap_or_default();
        self.within(&element, |walk| {
            place(walk)?;
            match is_figure && !lead.before.is_empty() {
                true => walk.words(&Element::Bold, &lead.before)?,
                false => walk.text(&lead.before)?,
            }
            walk.cell(Position::new(index, 0, 0), !is_title)?;
            walk.text(lead.after)
        })
    }

    fn block(&mut self, index: usize) -> Done {
        if !self.in_footnote {
            self.context.report(index, self.note.block_count());
        }
        let (block, at) = (self.note.block(index), Position::new(index, 0, 0));
        match block.kind() {
            BlockKind::Rule => self.words(&Element::Rule, ""),
            BlockKind::Code(info) if info != DECLARATIONS => {
                self.target.code_block(code_language(info), block.text().as_str());
                Ok(())
            }
            BlockKind::Paragraph | BlockKind::CalloutTitle => self.prose(index),
            kind if kind.is_verbatim() || !shows_anything(block) => Ok(()),
            BlockKind::Heading(level) => {
                let anchor = self.anchors.get(&index).copied().unwrap_or_default();
                self.within(&Element::Heading { level: *level, anchor }, |walk| {
                    walk.cell(at, false)
                })
            }
            _ => self.prose(index),
        }
    }

    fn table(&mut self, rows: Range<usize>) -> Done {
        let note = self.note;
        let BlockKind::TableRow { columns, .. } = note.block(rows.start).kind() else {
            return Ok(());
        };
        let cells = |row: usize| note.block(row).cells();
        let mut columns = columns.to_vec();
        columns
            .resize(rows.clone().map(|row| cells(row).len()).max().unwrap_or(1), Alignment::Left);
        let wide = rows.clone().map(cells).any(|cells| {
            cells.iter().map(|cell| cell.len()).sum::<usize>() > WIDE_ROW
                || cells.iter().any(|cell| cell.as_str().contains('\n'))
        });
        self.within(&Element::Table { columns: &columns, wide }, |walk| {
            rows.clone().try_for_each(|row| {
                let header = row == rows.start;
                walk.within(&Element::Row { header }, |walk| {
                    columns.iter().enumerate().try_for_each(|(column, &alignment)| {
                        walk.within(&Element::Cell { header, column, alignment }, |walk| {
                            if column < cells(row).len() {
                                walk.cell(Position::new(row, column, 0), false)
                            } else {
                                Ok(())
                            }
                        })
                    })
                })
            })
        })
    }

    fn cell(&mut self, start: Position, can_display: bool) -> Done {
        let unstyled = Style::default();
        let (mut style, mut opened) = (&unstyled, 0);
        let text = self.note.text(start);
        for piece in text.pieces().filter(|piece| piece.icon.is_none_or(is_seen)) {
            // These hold paragraphs of their own, which emphasis cannot reach into.
            let stands_apart = piece
                .icon
                .is_some_and(|icon| icon.is_display() || matches!(icon, Icon::Footnote(_)));
            let wanted = if stands_apart { &unstyled } else { piece.style };
            if wanted != style {
                (0..opened).for_each(|_| self.target.close());
                (style, opened) = (wanted, self.open(wanted));
            }
            let at = start.with_offset(piece.range.start);
            match piece.icon {
                Some(Icon::Formula(formula)) => self.formula(formula, at, can_display)?,
                Some(Icon::Image(image)) => self.image(image),
                Some(Icon::Footnote(label)) => self.footnote(label)?,
                Some(Icon::Markup(markup)) => self.words(&Element::Aside, &markup.shown)?,
                Some(Icon::Embed(embed)) => self.embed(embed, at),
                Some(_) => {}
                None if piece.range.end == text.len() => {
                    self.text(piece.text.trim_end_matches(' '))?
                }
                None => self.text(piece.text)?,
            }
        }
        (0..opened).for_each(|_| self.target.close());
        Ok(())
    }

    /// Opens the elements of `style`, and returns how many they are.
    fn open(&mut self, style: &Style) -> usize {
        let address = style.link.as_ref().filter(|link| !link.target.is_empty()).and_then(|link| {
            let address =
                if link.wiki { format!("./{}", link.target) } else { link.target.to_string() };
            if !is_harmless(&address) {
                self.context.warn(format!(
                    "the link to `{address}` was left out, since it could run a program"
                ));
                return None;
            }
            Some(percent_encoded(&address))
        });
        let flags = [
            (style.highlight, Element::Highlight),
            (style.strike, Element::Strike),
            (style.bold, Element::Bold),
            (style.italic, Element::Italic),
            (style.code, Element::Code),
        ];
        let fragment = style.link.as_ref().and_then(|link| self.note.fragment_of(link));
        let block = fragment.and_then(|fragment| {
            let is_wiki = style.link.as_ref().is_some_and(|link| link.wiki);
            let by_words = || is_wiki.then(|| self.note.find_anchor(fragment))?;
            self.targets.get(&percent_decoded(fragment)).copied().or_else(by_words)
        });
        let elements = block
            .and_then(|block| self.anchors.get(&block).copied())
            .map(Element::Jump)
            .or(address.as_deref().map(Element::Link))
            .into_iter()
            .chain(flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1));
        elements.inspect(|element| self.target.open(element, self.depth)).count()
    }

    fn formula(&mut self, formula: &Formula, at: Position, can_display: bool) -> Done {
        let mut scope = self.note.scope_at(at, &self.context.registry);
        scope.display &= can_display;
        for equation in Equation::new(self.note, at, formula)?.parts() {
            let warnings = self.target.formula(&equation, &scope)?;
            warnings.into_iter().for_each(|warning| self.context.warn(warning));
        }
        Ok(())
    }

    fn image(&mut self, image: &Image) {
        let picture = Picture::in_address(&image.target)
            .or_else(|| Picture::find(self.context.folder.as_deref()?, &image.target));
        if picture.is_none() && !is_remote(&image.target) && !image.target.starts_with("data:") {
            self.context
                .warn(format!("the image `{}` was not found, or is not a picture", image.target));
        }
        self.target.image(image, picture);
    }

    fn footnote(&mut self, label: &SmolStr) -> Done {
        match self.footnotes.get(label).copied() {
            Some((index, nodes))
                if T::HAS_FOOTNOTES && !self.in_footnote && !self.numbers.contains_key(&index) =>
            {
                self.numbers.insert(index, self.numbers.len() + 1);
                self.in_footnote = true;
                self.container(&Element::Footnote, nodes)?;
                self.in_footnote = false;
                Ok(())
            }
            Some((index, _)) if let Some(number) = self.numbers.get(&index) => {
                self.words(&Element::FootnoteMark(label), &number.to_string())
            }
            _ => self.words(&Element::FootnoteMark(label), label),
        }
    }

    fn embed(&mut self, embed: &Embed, at: Position) {
        let registry = self.note.registry(&self.context.registry);
        let format = registry.get::<Box<dyn EmbedFormat>>(&embed.name);
        match format.and_then(|format| format.picture(self.note, at, T::PICTURES, &registry)) {
            Some(picture) => self.target.embed(&embed.name, &picture),
            None => self
                .context
                .warn(format!("a `{}` was left out, since this build cannot draw it", embed.name)),
        }
    }
}

fn shows_anything(block: &Block) -> bool {
    block.text().pieces().any(|piece| piece.icon.map_or(!piece.text.trim().is_empty(), is_seen))
}

fn can_be_target(block: &Block) -> bool {
    let is_in_footnote =
        block.containers().iter().any(|it| matches!(it.kind, ContainerKind::Footnote(_)));
    match block.kind() {
        _ if is_in_footnote => false,
        BlockKind::Heading(_) => shows_anything(block),
        kind => matches!(kind, BlockKind::Paragraph | BlockKind::CalloutTitle),
    }
}

fn is_seen(icon: &Icon) -> bool {
    match icon {
        Icon::Markup(markup) => !markup.shown.is_empty(),
        Icon::Formula(formula) if formula.definitions().is_some() => formula
            .expr()
            .tokens()
            .any(|token| !matches!(token.kind(), Kind::Directive(_) | Kind::Comment(_))),
        _ => true,
    }
}
