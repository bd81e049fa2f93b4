//! Lines of text from bytes as people save them: UTF-8, UTF-16 or Windows-1252, with any line ends.

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, Read};

/// Characters that take no room, and mean nothing here.
const INVISIBLE: [char; 8] =
    ['\u{feff}', '\u{200b}', '\u{200c}', '\u{200d}', '\u{2060}', '\u{ad}', '\u{200e}', '\u{1a}'];

pub struct Lines<R> {
    input: R,
    /// `None` until the first bytes have told whether the input is UTF-16.
    utf16: Option<Option<Decoder>>,
    bytes: Vec<u8>,
    start: usize,
    /// No line end lies between `start` and here.
    scanned: usize,
    after_return: bool,
    ended: bool,
}

pub fn visible(text: &str) -> String {
    if text.is_ascii() && !text.contains('\u{1a}') { text.into() } else { text.replace(INVISIBLE, "") }
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        Lines { input, utf16: None, bytes: Vec::new(), start: 0, scanned: 0, after_return: false, ended: false }
    }

    fn fill(&mut self) -> io::Result<()> {
        self.bytes.drain(..self.start);
        self.bytes.shrink_to(4 * self.bytes.len().max(1 << 15));
        self.scanned -= self.start;
        self.start = 0;
        let mut fresh = vec![0; 1 << 15];
        let count = loop {
            match self.input.read(&mut fresh) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        fresh.truncate(count);
        self.ended = count == 0;
        if self.utf16.is_none() {
            self.bytes.append(&mut fresh);
            if self.bytes.len() < 2 && !self.ended && self.bytes != b"\n" {
                return Ok(());
            }
            fresh = std::mem::take(&mut self.bytes);
            self.scanned = 0;
            self.utf16 = Some(match fresh[..] {
                [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(UTF_16LE.new_decoder()),
                [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(UTF_16BE.new_decoder()),
                _ => None,
            });
        }
        if let Some(Some(decoder)) = &mut self.utf16 {
            let mut text = String::with_capacity(2 * fresh.len() + 16);
            _ = decoder.decode_to_string(&fresh, &mut text, self.ended);
            fresh = text.into_bytes();
        }
        self.bytes.append(&mut fresh);
        Ok(())
    }

    fn take(&mut self, end: usize) -> String {
        let line = &self.bytes[self.start..end];
        let text = std::str::from_utf8(line)
            .map_or_else(|_| visible(&WINDOWS_1252.decode_without_bom_handling(line).0), visible);
        self.after_return = self.bytes.get(end) == Some(&b'\r');
        self.start = self.bytes.len().min(end + 1);
        self.scanned = self.start;
        text
    }

    /// The next line. `before_waiting` runs whenever more input has to be read.
    pub fn next(&mut self, mut before_waiting: impl FnMut()) -> io::Result<Option<String>> {
        loop {
            if let Some(offset) = self.bytes[self.scanned..].iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
                let completes_pair = self.after_return && self.bytes[self.start] == b'\n';
                let line = self.take(self.scanned + offset);
                if completes_pair {
                    continue;
                }
                return Ok(Some(line));
            }
            self.scanned = self.bytes.len();
            if self.ended {
                return Ok((self.start < self.bytes.len()).then(|| self.take(self.bytes.len())));
            }
            if self.bytes.len() - self.start > 1 << 30 {
                return Err(io::Error::other("a line is longer than a gigabyte"));
            }
            before_waiting();
            self.fill()?;
        }
    }
}
