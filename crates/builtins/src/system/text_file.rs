//! Text files as people save them, and writes that never leave half a file.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a script or notebook, read as `Get` reads it, and the way it was stored.
///
/// UTF-8 and UTF-16 are recognised with or without a byte-order mark; what is neither is taken as
/// Windows-1252. Lines may end in LF, CRLF or CR.
///
/// ```
/// # use habicht_builtins::TextFile;
/// assert_eq!(TextFile::from_bytes(b"2 \xd7 3\r\n")?.text(), "2 × 3\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TextFile {
    text: String,
    encoding: &'static Encoding,
    has_mark: bool,
    line_end: &'static str,
}

impl TextFile {
    /// Reads and decodes a file.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Self> {
        use std::io::Read;
        let (mut file, mut bytes) = (fs::File::open(path)?, vec![]);
        // A look at the start keeps an endless device or a huge binary file out of memory.
        (&mut file).take(1 << 16).read_to_end(&mut bytes)?;
        if !bytes.windows(4).any(|four| four == [0; 4]) {
            file.read_to_end(&mut bytes)?;
        }
        Self::from_bytes(&bytes)
    }

    /// Decodes bytes. Binary data and damaged Unicode are errors.
    pub fn from_bytes(bytes: &[u8]) -> io::Result<Self> {
        let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
            [_, 0, ..] => (UTF_16LE, 0),
            [0, _, ..] => (UTF_16BE, 0),
            _ => (if is_meant_as_utf8(bytes) { UTF_8 } else { WINDOWS_1252 }, 0),
        });
        let decoded =
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]);
        let Some(text) = decoded.filter(|text| !text.contains('\0')) else {
            let cause = match bytes
                .utf8_chunks()
                .next()
                .filter(|chunk| encoding == UTF_8 && !chunk.invalid().is_empty())
            {
                Some(chunk) => format!(
                    "line {} has a byte that is not UTF-8, unlike the rest",
                    chunk.valid().split('\n').count()
                ),
                None => "it is not text in UTF-8, UTF-16 or Windows-1252".to_owned(),
            };
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        };
        let line_end = match text.find(['\r', '\n']).map(|end| &text.as_bytes()[end..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into_owned()
        };
        Ok(Self { text, encoding, has_mark: mark_length > 0, line_end })
    }

    /// The text, with `\n` for every line end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Stores `text` at `path` with this file's encoding and line ends. Whatever goes wrong, an
    /// existing file is either left as it was or replaced whole.
    pub fn write(&self, path: impl AsRef<Path>, text: &str) -> io::Result<()> {
        let mark = if self.has_mark { "\u{feff}" } else { "" };
        let text = format!("{mark}{}", text.replace('\n', self.line_end));
        let bytes = if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            text.encode_utf16()
                .flat_map(if self.encoding == UTF_16LE {
                    u16::to_le_bytes
                } else {
                    u16::to_be_bytes
                })
                .collect()
        } else {
            match self.encoding.encode(&text) {
                (bytes, _, false) => bytes.into_owned(),
                _ => {
                    return Err(io::Error::new(
                        io::ErrorKind::InvalidData,
                        "the text has characters that Windows-1252 lacks; save the file as UTF-8",
                    ));
                }
            }
        };
        replace(path.as_ref(), &bytes)
    }
}

/// Windows-1252 forms a UTF-8 sequence only by rare accident, so the commoner kind decides.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk| {
        chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count() as isize
            - chunk.invalid().len() as isize
    };
    str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().map(balance).sum::<isize>() > 0
}

/// Writes beside the file and renames, following links and keeping the permissions.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let mut new = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}
