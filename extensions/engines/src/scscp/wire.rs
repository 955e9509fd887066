//! Processing instructions and transaction blocks on a socket.

use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

pub(super) const MAX_MESSAGE_BYTES: usize = 8 << 20;
const MAX_INSTRUCTION_BYTES: usize = 4094;
/// How long the other side may leave what we send unread.
const WRITE_LIMIT: Duration = Duration::from_secs(20);

const OPEN: &[u8] = b"<?scscp";
const CLOSE: &[u8] = b"?>";

pub(super) enum Frame {
    Instruction(Instruction),
    Message(Vec<u8>),
    /// Text outside any block, which means nothing.
    Noise,
}

/// What stands between `<?scscp` and `?>`.
pub(super) struct Instruction(String);

impl Instruction {
    pub(super) fn is(&self, key: &str) -> bool {
        self.0.split_whitespace().next() == Some(key)
    }

    pub(super) fn get(&self, attribute: &str) -> Option<&str> {
        let mut pieces = self.0.split('"');
        let mut pairs = std::iter::from_fn(|| pieces.next().zip(pieces.next()));
        let names = |before: &str| {
            before.trim_end_matches([' ', '=']).split_whitespace().next_back() == Some(attribute)
        };
        pairs.find(|pair| names(pair.0)).map(|pair| pair.1)
    }
}

pub(super) fn send_instruction(
    mut stream: &TcpStream,
    key: &str,
    attributes: &[(&str, &str)],
) -> io::Result<()> {
    let attribute = |(name, value): &(&str, &str)| {
        let kept = value.chars().filter(|c| !c.is_control() && !"\"<>".contains(*c)).take(500);
        format!("{name}=\"{}\"", kept.collect::<String>())
    };
    let key = Some(key.to_owned()).filter(|key| !key.is_empty());
    let parts: Vec<_> = key.into_iter().chain(attributes.iter().map(attribute)).collect();
    stream.write_all(format!("<?scscp {} ?>\n", parts.join(" ")).as_bytes())
}

pub(super) fn send_message(mut stream: &TcpStream, message: &[u8]) -> io::Result<()> {
    stream.write_all(&[b"<?scscp start ?>\n", message, b"\n<?scscp end ?>\n"].concat())
}

pub(super) struct Wire {
    pub(super) stream: TcpStream,
    unread: Vec<u8>,
    /// The message so far, inside a block.
    block: Option<Vec<u8>>,
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}

fn too_long(what: &str, limit: usize) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("{what} is longer than {limit} bytes"))
}

impl Wire {
    /// A wire whose [`Wire::poll`] waits at most `patience`.
    pub(super) fn new(stream: TcpStream, patience: Duration) -> io::Result<Wire> {
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(patience))?;
        stream.set_write_timeout(Some(WRITE_LIMIT))?;
        Ok(Wire { stream, unread: Vec::new(), block: None })
    }

    /// The next frame, or none if it has not all arrived yet.
    pub(super) fn poll(&mut self) -> io::Result<Option<Frame>> {
        if let Some(frame) = self.frame()? {
            return Ok(Some(frame));
        }
        let mut buffer = [0; 1 << 14];
        match self.stream.read(&mut buffer) {
            Ok(0) => {
                return Err(io::Error::new(ErrorKind::UnexpectedEof, "the connection was closed"));
            }
            Ok(count) => self.unread.extend(&buffer[..count]),
            Err(error) => match error.kind() {
                ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted => {}
                _ => return Err(error),
            },
        }
        self.frame()
    }

    fn frame(&mut self) -> io::Result<Option<Frame>> {
        loop {
            let start = find(&self.unread, OPEN);
            // The last few bytes may be the beginning of an instruction.
            let settled = start.unwrap_or(self.unread.len().saturating_sub(OPEN.len()));
            let text: Vec<u8> = self.unread.drain(..settled).collect();
            match &mut self.block {
                Some(block) if block.len() + text.len() > MAX_MESSAGE_BYTES => {
                    return Err(too_long("a message", MAX_MESSAGE_BYTES));
                }
                Some(block) => block.extend(text),
                None if text.trim_ascii().is_empty() => {}
                None => return Ok(Some(Frame::Noise)),
            }
            let Some(end) = start.and_then(|_| find(&self.unread, CLOSE)) else {
                return match self.unread.len() > MAX_INSTRUCTION_BYTES {
                    true => Err(too_long("an instruction", MAX_INSTRUCTION_BYTES)),
                    false => Ok(None),
                };
            };
            let instruction =
                Instruction(String::from_utf8_lossy(&self.unread[OPEN.len()..end]).into());
            self.unread.drain(..end + CLOSE.len());
            if instruction.is("start") {
                self.block = Some(Vec::new());
            } else if instruction.is("cancel") {
                self.block = None;
            } else if !instruction.is("end") {
                return Ok(Some(Frame::Instruction(instruction)));
            } else if let Some(message) = self.block.take() {
                return Ok(Some(Frame::Message(message)));
            }
        }
    }
}
