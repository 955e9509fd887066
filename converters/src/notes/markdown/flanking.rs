//! Emphasis in Chinese, Japanese and Korean.
//!
//! CommonMark lets a `*` that has punctuation on one side be a mark only if it has a space or more
//! punctuation on the other. These scripts have no spaces, so `**定义：**内容` would not be bold.

fn is_cjk(character: char) -> bool {
    matches!(u32::from(character),
        0x1100..=0x11ff | 0x2e80..=0x9fff | 0xac00..=0xd7af | 0xf900..=0xfaff | 0xfe30..=0xfe4f
        | 0xff00..=0xffef | 0x20000..=0x3ffff)
}

/// `text`, at the same length, in which each run of marks between a letter and punctuation has
/// neighbours of one sort if either is CJK.
pub(super) fn ease_beside_cjk(mut text: String) -> String {
    const MARKS: [char; 2] = ['*', '~'];
    let mut at = if text.is_ascii() { text.len() } else { 0 };
    while let Some(start) =
        memchr::memchr2(b'*', b'~', &text.as_bytes()[at..]).map(|found| at + found)
    {
        at = text.len() - text[start..].trim_start_matches(MARKS).len();
        let (Some(before), Some(after)) =
            (text[..start].chars().next_back(), text[at..].chars().next())
        else {
            continue;
        };
        if [before, after].iter().any(|c| c.is_whitespace())
            || before.is_alphanumeric() == after.is_alphanumeric()
        {
            continue;
        }
        let sides = [(before, start - before.len_utf8()), (after, at)];
        // ASCII punctuation may be a mark itself, so it is always the CJK side that changes.
        let cjk = sides.into_iter().filter(|side| is_cjk(side.0));
        if let Some((character, place)) = cjk.min_by_key(|side| side.0.is_alphanumeric()) {
            let other = if character.is_alphanumeric() { "%" } else { "x" };
            let length = character.len_utf8();
            text.replace_range(place..place + length, &other.repeat(length));
        }
    }
    text
}
