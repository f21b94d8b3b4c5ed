//! What a prompt or a notebook shows of a huge value.

const LONGEST: usize = 20_000;
const SHOWN_FIRST: usize = 1500;
const SHOWN_LAST: usize = 500;

/// The two ends of a text of more than 20,000 characters, with the number of those between them.
///
/// ```
/// assert_eq!(habicht::shortened("1 + x"), None);
/// assert!(habicht::shortened(&"7".repeat(30_000)).unwrap().contains("7 <<28000 characters>> 7"));
/// ```
pub fn shortened(text: &str) -> Option<String> {
    let length = Some(text.chars().count()).filter(|&length| length > LONGEST)?;
    let end = text.char_indices().nth(SHOWN_FIRST)?.0;
    let start = text.char_indices().nth_back(SHOWN_LAST - 1)?.0;
    let hidden = length - SHOWN_FIRST - SHOWN_LAST;
    Some(format!("{} <<{hidden} characters>> {}", &text[..end], &text[start..]))
}
