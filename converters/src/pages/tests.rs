use radicand_icons::note::{BlockKind, FormatContext, Note};
use radicand_icons::page::Theme;
use radicand_model::{Expr, Registry};

use super::paginate::paginate;
use super::*;

fn registry() -> Registry {
    let mut registry = Registry::default();
    crate::register(&mut registry);
    registry
}

fn long_note(context: &mut FormatContext) -> Note {
    let section = |n: usize| {
        let prose = "A sentence with $x^2$ in it, and a [link](#part-3). ".repeat(1 + n % 9);
        let rows = "| 1 | 2 |\n".repeat(n % 7);
        format!("## Part {n}\n\n{prose}\n\n$$\\frac{{a}}{{b}}$$\n\n| a | b |\n|---|---|\n{rows}\n")
    };
    context.read("md", (0..30).map(section).collect::<String>().as_bytes()).unwrap()
}

#[test]
fn pages_hold_every_block_once_and_end_in_no_heading() {
    let mut context = FormatContext::new(&registry());
    let note = long_note(&mut context);
    let (_, slips) = set_all(&note, Theme::print(), &mut context);
    let pages = paginate(&note, &slips, 300.0);
    let mut shown = vec![0.0; slips.len()];
    for page in &pages {
        let last = page.last().unwrap();
        assert!(last.top + last.part.end - last.part.start <= 300.01);
        assert!(!matches!(note.block(last.block).kind(), BlockKind::Heading(_)));
        page.iter().for_each(|f| {
            shown[f.block] += f.part.end - f.part.start.max(slips[f.block].extent().start)
        });
    }
    for ((block, slip), shown) in note.blocks().zip(&slips).zip(shown) {
        let times = shown / (slip.extent().end - slip.extent().start);
        let is_header = matches!(block.kind(), BlockKind::TableRow { header: true, .. });
        assert!(
            (times - 1.0).abs() < 1e-3 || (is_header && (times - 2.0).abs() < 1e-3),
            "{block:?}"
        );
    }
}

#[test]
fn a_pdf_has_fonts_an_outline_links_and_progress() {
    let mut shares = Vec::new();
    let mut context = FormatContext::new(&registry()).with_progress(|share| shares.push(share));
    let note = long_note(&mut context);
    let pdf = String::from_utf8_lossy(&context.write("pdf", &note).unwrap()).into_owned();
    drop(context);
    for part in ["%PDF-", "/FontFile", "/ToUnicode", "/Outlines", "(Part 29)", "/Link", "/Dest"] {
        assert!(pdf.contains(part), "{part}");
    }
    assert_eq!(shares.last(), Some(&1.0));
}

#[test]
fn a_pdf_links_only_to_harmless_addresses() {
    let mut context = FormatContext::new(&registry());
    let note = context
        .read("md", b"[a](https://example.org/a) [b](javascript:go) [c](file:///c)")
        .unwrap();
    let pdf = String::from_utf8_lossy(&context.write("pdf", &note).unwrap()).into_owned();
    assert!(
        pdf.contains("https://example.org/a")
            && !pdf.contains("javascript")
            && !pdf.contains("file:")
    );
}

#[test]
fn a_png_of_several_strips_has_ink_to_its_end() {
    let mut context = FormatContext::new(&registry());
    let note = context.read("md", "Words.\n\n".repeat(70).as_bytes()).unwrap();
    let bytes = context.write("png", &note).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().line_size;
    let inked: Vec<_> =
        pixels.chunks(width).map(|row| row.iter().any(|&value| value < 128)).collect();
    assert_eq!(inked.windows(2).filter(|pair| !pair[0] && pair[1]).count(), 70);
}

#[test]
fn an_empty_note_and_a_formula_export_in_every_format() {
    let registry = registry();
    let formats = [
        ("png", PictureFormat::Png, "PNG"),
        ("svg", PictureFormat::Svg, "svg"),
        ("pdf", PictureFormat::Pdf, "PDF"),
    ];
    for (name, format, mark) in formats {
        let note = FormatContext::new(&registry).write(name, &Note::default()).unwrap();
        let formula =
            formula_picture(&Expr::symbol('x'), &PictureOptions::new(&registry, true), format)
                .unwrap();
        assert_eq!([&note[1..4], &formula[1..4]], [mark.as_bytes(); 2]);
    }
}
