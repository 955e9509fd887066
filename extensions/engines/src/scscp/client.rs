//! A server as an engine.

use std::io;
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::mpsc;
use std::time::Duration;

use radicand_converters::algebraic::openmath::Object;

use super::message::{self, ANSWERS, CALL, COMPLETED, Message, QUESTION, name_of};
use super::wire::{self, Frame, Instruction, MAX_MESSAGE_BYTES, Wire};
use super::{PORT, SCHEME, VERSIONS};
use crate::engine::PATIENCE;
use crate::{Answer, Engine, Error, Job};

const CONNECT_LIMIT: Duration = Duration::from_secs(10);

pub(crate) struct Client {
    address: String,
    connection: Option<Connection>,
}

struct Connection {
    address: String,
    wire: Wire,
    /// The procedures that the server names.
    heads: Vec<Object>,
    calls: u64,
}

impl Client {
    /// A client of `HOST` or `HOST:PORT`, which connects on its first job.
    pub(crate) fn new(address: &str) -> Result<Client, Error> {
        let address = address.trim_end_matches('/');
        let address = match address.rsplit_once(':').filter(|_| !address.ends_with(']')) {
            Some((host, port)) if !host.is_empty() && port.parse::<u16>().is_ok() => address.into(),
            None if !address.is_empty() => format!("{address}:{PORT}"),
            _ => {
                return Err(Error::Unavailable(format!(
                    "`{SCHEME}{address}` is not {SCHEME}HOST:PORT"
                )));
            }
        };
        Ok(Client { address, connection: None })
    }
}

impl Engine for Client {
    fn evaluate(&mut self, job: &Job) -> Result<Answer, Error> {
        let (object, mut warnings) = Object::from_expr(&job.expr, &job.scope)?;
        // A task or a procedure has no symbol until the server names one.
        warnings.retain(|warning| !warning.contains("the function `"));
        let open = self.connection.take().and_then(Connection::if_open);
        let mut connection = open.map_or_else(|| Connection::open(&self.address, job), Ok)?;
        let reply = connection.evaluate(object, job)?;
        self.connection = Some(connection);
        warnings.extend(reply.texts("info_message"));
        let reading = result(reply)?.to_expr(&job.scope)?;
        warnings.extend(reading.problems.into_iter().map(|problem| problem.message));
        let mut answer = Answer::new(reading.expr);
        answer.warnings = warnings;
        Ok(answer)
    }
}

fn result(reply: Message) -> Result<Object, Error> {
    if let [text, choices @ ..] = &reply.texts(QUESTION)[..] {
        return Err(Error::Question { text: text.clone(), choices: choices.to_vec() });
    }
    Err(Error::Failed(match reply.content {
        Some(object) if reply.kind == COMPLETED => return Ok(object),
        Some(Object::Error(kind, details)) => match message::strings(&details).join(" ").trim() {
            "" => format!("the server reports {}", name_of(&kind).unwrap_or("an error")),
            cause => format!("the server reports: {cause}"),
        },
        _ => "the server gave no result".into(),
    }))
}

/// Finding and reaching a host cannot be interrupted, so another thread does it.
fn connect(address: &str, job: &Job) -> Result<TcpStream, Error> {
    let (sender, receiver) = mpsc::channel();
    let target = address.to_owned();
    std::thread::spawn(move || {
        let attempt = target.to_socket_addrs().and_then(|places| {
            let nowhere = Err(io::ErrorKind::AddrNotAvailable.into());
            places.fold(nowhere, |last, place| {
                last.or_else(|_| TcpStream::connect_timeout(&place, CONNECT_LIMIT))
            })
        });
        sender.send(attempt).ok();
    });
    loop {
        job.check()?;
        if let Ok(attempt) = receiver.recv_timeout(PATIENCE) {
            return attempt.map_err(|error| broken(address, error));
        }
    }
}

fn broken(address: &str, cause: impl std::fmt::Display) -> Error {
    Error::Unavailable(format!("{SCHEME}{address}: {cause}"))
}

impl Connection {
    fn open(address: &str, job: &Job) -> Result<Connection, Error> {
        let wire = Wire::new(connect(address, job)?, PATIENCE).map_err(|e| broken(address, e))?;
        let mut this = Connection { address: address.into(), wire, heads: Vec::new(), calls: 0 };
        let greeting = this.instruction("scscp_versions", job)?;
        let offered = greeting.get("scscp_versions").unwrap_or_default();
        let version = VERSIONS.into_iter().find(|own| offered.split(' ').any(|v| v == *own));
        let version =
            version.ok_or_else(|| broken(address, format!("it speaks only {offered}")))?;
        wire::send_instruction(&this.wire.stream, "", &[("version", version)])
            .map_err(|error| broken(address, error))?;
        this.instruction("version", job)?;
        let heads = this.call(Object::symbol("scscp2", "get_allowed_heads").applied([]), job)?;
        if let Some(Object::Application(_, heads)) = heads.content {
            this.heads = heads;
        }
        Ok(this)
    }

    /// This connection, unless the server has left it since the last job.
    fn if_open(mut self) -> Option<Connection> {
        self.wire.stream.set_nonblocking(true).ok()?;
        let is_quiet = matches!(self.wire.poll(), Ok(None));
        self.wire.stream.set_nonblocking(false).ok()?;
        is_quiet.then_some(self)
    }

    fn frame(&mut self, job: &Job) -> Result<Frame, Error> {
        loop {
            job.check()?;
            match self.wire.poll().map_err(|error| broken(&self.address, error))? {
                Some(Frame::Instruction(quit)) if quit.is("quit") => {
                    return Err(broken(
                        &self.address,
                        quit.get("reason").unwrap_or("the server left"),
                    ));
                }
                Some(frame) => return Ok(frame),
                None => {}
            }
        }
    }

    fn instruction(&mut self, attribute: &str, job: &Job) -> Result<Instruction, Error> {
        loop {
            match self.frame(job)? {
                Frame::Instruction(found) if found.get(attribute).is_some() => return Ok(found),
                _ => {}
            }
        }
    }

    fn call(&mut self, procedure: Object, job: &Job) -> Result<Message, Error> {
        self.calls += 1;
        let id = format!("radicand:{}:{}", std::process::id(), self.calls);
        let call = Message::new(CALL, &id, Some(procedure))
            .with("option_return_object", message::text(""))
            .with_texts(ANSWERS, &job.answers);
        let xml = call.into_object().to_xml();
        if xml.len() >= MAX_MESSAGE_BYTES {
            return Err(Error::Failed(format!(
                "the request is longer than {MAX_MESSAGE_BYTES} bytes"
            )));
        }
        wire::send_message(&self.wire.stream, xml.as_bytes())
            .map_err(|e| broken(&self.address, e))?;
        loop {
            match self.frame(job) {
                Ok(Frame::Message(bytes)) => {
                    let reply = Message::read(&bytes).map_err(|e| broken(&self.address, e))?;
                    let mixed_up = || broken(&self.address, "it answered another call");
                    return Some(reply).filter(|reply| reply.id == id).ok_or_else(mixed_up);
                }
                Ok(_) => {}
                Err(error) => {
                    wire::send_instruction(&self.wire.stream, "terminate", &[("call_id", &id)])
                        .ok();
                    return Err(error);
                }
            }
        }
    }

    /// The server's procedure of this name, in any case of letters.
    fn procedure(&self, name: &str) -> Option<Object> {
        let is_named =
            |head: &&Object| name_of(head).is_some_and(|own| own.eq_ignore_ascii_case(name));
        self.heads.iter().find(is_named).cloned()
    }

    /// The standard has no procedure that only evaluates, so this takes the best that is offered.
    fn evaluate(&mut self, object: Object, job: &Job) -> Result<Message, Error> {
        if let Object::Application(head, arguments) = &object {
            let named = match &**head {
                Object::Variable(name) if name.len() > 1 => Some(name.as_str()),
                Object::Symbol(dictionary, name) if dictionary == "poly" => Some(name.as_str()),
                _ => None,
            };
            match (named.and_then(|name| self.procedure(name)), named, &arguments[..]) {
                (Some(procedure), ..) => {
                    return self.call(procedure.applied(arguments.clone()), job);
                }
                (_, Some("simplify"), [only]) => return self.evaluate(only.clone(), job),
                _ if self.heads.contains(head) => return self.call(object, job),
                _ => {}
            }
        }
        if let Some(procedure) = self.procedure("evaluate").or_else(|| self.procedure("identity")) {
            return self.call(procedure.applied([object]), job);
        }
        // A server evaluates what it is asked to store.
        let standard = |name, argument| Object::symbol("scscp2", name).applied([argument]);
        let stored = self.call(standard("store_session", object), job)?;
        let Some(cookie @ Object::Reference(_)) = &stored.content else { return Ok(stored) };
        let value = self.call(standard("retrieve", cookie.clone()), job)?;
        self.call(standard("unbind", cookie.clone()), job)?;
        Ok(value)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.wire.stream.set_nonblocking(true).ok();
        wire::send_instruction(&self.wire.stream, "quit", &[]).ok();
    }
}
