//! Connections, their limits, and the order of their calls.

use std::io::{self, ErrorKind, Read};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

use radicand_model::Registry;

use super::VERSIONS;
use super::message::Message;
use super::procedures::{self, Service};
use super::wire::{self, Frame, Wire};
use crate::{Error, Session, pool};

const MAX_SESSIONS: usize = 32;
/// Beyond this many waiting calls, a connection is not read until one is done.
const MAX_WAITING_CALLS: usize = 8;
const GREETING_LIMIT: Duration = Duration::from_secs(10);
const IDLE_LIMIT: Duration = Duration::from_secs(3600);
const TICK: Duration = Duration::from_millis(250);

/// Offers an engine over SCSCP. Each connection is a [`Session`] that ends with it.
#[non_exhaustive]
pub struct Server {
    /// How many connections are served at once. One more is told so and closed.
    pub max_sessions: usize,
    /// How long one call may take.
    pub time_limit: Duration,
    listener: TcpListener,
    engine: String,
    registry: Registry,
}

struct Call {
    /// The message, or else the best guess at its identifier and what is wrong with it.
    message: Result<Message, (String, String)>,
    is_binary: bool,
    cancelled: Arc<AtomicBool>,
}

impl Server {
    /// A server of the engine with this name, on a socket that the caller has bound.
    pub fn new(listener: TcpListener, engine: &str, registry: &Registry) -> Result<Server, Error> {
        pool::open(engine, registry)?;
        Ok(Server {
            max_sessions: MAX_SESSIONS,
            time_limit: Duration::from_secs(pool::settings(registry).time_limit),
            listener,
            engine: engine.into(),
            registry: registry.clone(),
        })
    }

    /// Serves for as long as the program runs.
    pub fn run(self) -> ! {
        let server = Arc::new(self);
        loop {
            let Ok((stream, _)) = server.listener.accept() else {
                // Out of file descriptors, most likely, until a session ends.
                thread::sleep(TICK);
                continue;
            };
            // Each session holds one handle, and this loop another.
            if Arc::strong_count(&server) > server.max_sessions {
                let reason = format!(
                    "the server is full: it serves {} sessions at once",
                    server.max_sessions
                );
                wire::send_instruction(&stream, "quit", &[("reason", &reason)]).ok();
                continue;
            }
            let server = server.clone();
            thread::Builder::new().spawn(move || server.serve(stream)).ok();
        }
    }

    fn serve(&self, stream: TcpStream) {
        let Ok(mut wire) = Wire::new(stream, TICK) else { return };
        if let Err(error) = self.converse(&mut wire) {
            wire::send_instruction(&wire.stream, "quit", &[("reason", &error.to_string())]).ok();
            // Closing with unread input would reset the connection, and lose the reason.
            wire.stream.shutdown(Shutdown::Write).ok();
            let start = Instant::now();
            while start.elapsed() < 8 * TICK
                && matches!(wire.stream.read(&mut [0; 1 << 14]), Ok(1..))
            {}
        }
    }

    fn converse(&self, wire: &mut Wire) -> io::Result<()> {
        let address = wire.stream.local_addr()?;
        greet(wire, address)?;
        let session = Session::new(&self.engine, &self.registry).map_err(io::Error::other)?;
        let session = session.with_word_labels();
        let mut service =
            Service::new(session, &self.engine, &self.registry, address, self.time_limit);
        let stream = wire.stream.try_clone()?;
        let (queue, calls) = mpsc::sync_channel::<Call>(MAX_WAITING_CALLS);
        thread::scope(|threads| {
            thread::Builder::new().spawn_scoped(threads, move || {
                calls.iter().try_for_each(|call| {
                    let reply = match call.message {
                        Ok(message) => service.answer(message, call.cancelled),
                        Err((id, cause)) => procedures::refusal(&id, &Error::Failed(cause)),
                    };
                    wire::send_message(&stream, &procedures::encoded(reply, call.is_binary))
                })
            })?;
            let mut unfinished = Vec::new();
            let ending = listen(wire, queue, &mut unfinished);
            unfinished.iter().for_each(|(_, cancelled)| cancel(cancelled));
            ending
        })
    }
}

fn cancel(call: &Weak<AtomicBool>) {
    if let Some(cancelled) = call.upgrade() {
        cancelled.store(true, Ordering::Relaxed);
    }
}

fn greet(wire: &mut Wire, address: SocketAddr) -> io::Result<()> {
    let greeting = [
        ("service_name", "Radicand"),
        ("service_version", env!("CARGO_PKG_VERSION")),
        ("service_id", &format!("{address}:{}", std::process::id())),
        ("scscp_versions", &VERSIONS.join(" ")),
    ];
    wire::send_instruction(&wire.stream, "", &greeting)?;
    let start = Instant::now();
    while start.elapsed() < GREETING_LIMIT {
        match wire.poll()? {
            Some(Frame::Instruction(instruction)) => match instruction.get("version") {
                Some(version) if VERSIONS.contains(&version) => {
                    return wire::send_instruction(&wire.stream, "", &[("version", version)]);
                }
                Some(version) => {
                    return Err(io::Error::other(format!("not supported version {version}")));
                }
                None if instruction.is("quit") => return Err(ErrorKind::ConnectionAborted.into()),
                None => {}
            },
            // This also turns away a web page's request, whose body could hold instructions.
            Some(_) => break,
            None => {}
        }
    }
    Err(io::Error::other("expected the client's version of SCSCP"))
}

/// Queues calls and cancels them until the client leaves.
fn listen(
    wire: &mut Wire,
    queue: SyncSender<Call>,
    unfinished: &mut Vec<(String, Weak<AtomicBool>)>,
) -> io::Result<()> {
    let mut last_busy = Instant::now();
    while last_busy.elapsed() < IDLE_LIMIT {
        match wire.poll()? {
            Some(Frame::Message(bytes)) => {
                let message = Message::read(&bytes).map_err(|cause| (first_string(&bytes), cause));
                let id = message.as_ref().map_or_else(|fault| &fault.0, |message| &message.id);
                let cancelled = Arc::default();
                unfinished.push((id.clone(), Arc::downgrade(&cancelled)));
                let is_binary = matches!(bytes.trim_ascii_start().first(), Some(24 | 88));
                queue
                    .send(Call { message, is_binary, cancelled })
                    .map_err(|_| ErrorKind::BrokenPipe)?;
                last_busy = Instant::now();
            }
            Some(Frame::Instruction(instruction)) if instruction.is("quit") => return Ok(()),
            Some(Frame::Instruction(instruction)) if instruction.is("terminate") => {
                let named =
                    unfinished.iter().filter(|call| instruction.get("call_id") == Some(&call.0));
                named.for_each(|call| cancel(&call.1));
            }
            _ => {}
        }
        unfinished.retain(|call| call.1.strong_count() > 0);
        if !unfinished.is_empty() {
            last_busy = Instant::now();
        }
    }
    Err(io::Error::other(format!("the session was idle for {} s", IDLE_LIMIT.as_secs())))
}

/// Where a call that cannot be read most likely has its identifier.
fn first_string(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let after = text.split_once("OMSTR>").map_or("", |parts| parts.1);
    after.split('<').next().unwrap_or_default().into()
}
