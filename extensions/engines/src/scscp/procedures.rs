//! What a session does with each call.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use radicand_converters::algebraic::openmath::Object;
use radicand_icons::Scope;
use radicand_model::{Meaning, Registry};

use super::message::{ANSWERS, CALL, COMPLETED, Message, QUESTION, TERMINATED, strings, text};
use super::wire::MAX_MESSAGE_BYTES;
use super::{SCHEME, TRANSIENT};
use crate::tasks::TASKS;
use crate::{Error, Job, Session};

/// How many bytes of XML the objects stored in a session may have in all.
const MAX_STORED_BYTES: usize = 2 * MAX_MESSAGE_BYTES;

/// The dictionaries whose symbols are evaluated when a call has one as its head.
const DICTIONARIES: &str = "arith1 calculus1 combinat1 complex1 integer1 linalg1 linalg2 list1 \
    logic1 minmax1 nums1 piece1 limit1 poly relation1 rounding1 set1 transc1";

/// The standard procedures that are offered, and how many arguments each takes.
const STANDARD: [(&str, usize); 8] = [
    ("get_allowed_heads", 0),
    ("is_allowed_head", 1),
    ("get_signature", 1),
    ("get_transient_cd", 1),
    ("get_service_description", 0),
    ("store_session", 1),
    ("retrieve", 1),
    ("unbind", 1),
];

/// Our own procedures: the name, the least and the most arguments, and a description.
fn own_procedures() -> impl Iterator<Item = (&'static str, usize, usize, String)> {
    let tasks = TASKS.iter().map(|task| {
        let arguments = ["expression"].iter().chain(task.arguments).copied().collect::<Vec<_>>();
        (task.name, 1, arguments.len(), format!("{}: {}", task.title, arguments.join(", ")))
    });
    tasks.chain([("assign", 2, 2, "Give a value for this session: variable, expression".into())])
}

/// The least and the most arguments of an allowed head.
fn arity(head: &Object) -> Option<(usize, Option<usize>)> {
    let Object::Symbol(dictionary, name) = head else { return None };
    match dictionary.as_str() {
        "scscp2" => STANDARD.iter().find(|row| row.0 == name).map(|row| (row.1, Some(row.1))),
        TRANSIENT => own_procedures().find(|row| row.0 == name).map(|row| (row.1, Some(row.2))),
        _ => DICTIONARIES.split(' ').any(|known| known == dictionary).then_some((0, None)),
    }
}

fn standard(name: &str) -> Object {
    Object::symbol("scscp2", name)
}

fn meta(name: &str, value: impl Into<String>) -> Object {
    Object::symbol("meta", name).applied([text(value)])
}

fn integer(value: impl ToString) -> Object {
    Object::Integer(value.to_string())
}

fn truth(value: bool) -> Object {
    Object::symbol("logic1", if value { "true" } else { "false" })
}

enum Failure {
    Engine(Error),
    /// An error that the standard has a symbol for, and what it is about.
    Standard(Object, Object),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Engine(error.into())
    }
}

fn failed<T>(cause: impl Into<String>) -> Result<T, Failure> {
    Err(Error::Failed(cause.into()).into())
}

fn unhandled(symbol: &Object) -> Failure {
    Failure::Standard(Object::symbol("error", "unhandled_symbol"), symbol.clone())
}

fn terminated(id: &str, symbol: Object, detail: Object) -> Message {
    Message::new(TERMINATED, id, Some(Object::Error(Box::new(symbol), vec![detail])))
}

pub(super) fn refusal(id: &str, error: &Error) -> Message {
    let name =
        if let Error::TimedOut(_) = error { "error_runtime" } else { "error_system_specific" };
    let message = terminated(id, Object::symbol("scscp1", name), text(error.to_string()));
    match error {
        Error::Question { text, choices } => {
            message.with_texts(QUESTION, &[std::slice::from_ref(text), choices].concat())
        }
        _ => message,
    }
}

/// The bytes of `reply`, or of a refusal if it is too long.
pub(super) fn encoded(reply: Message, is_binary: bool) -> Vec<u8> {
    let encode = |message: Message| match message.into_object() {
        object if is_binary => object.to_binary(),
        object => object.to_xml().into_bytes(),
    };
    let id = reply.id.clone();
    Some(encode(reply)).filter(|bytes| bytes.len() < MAX_MESSAGE_BYTES - 2).unwrap_or_else(|| {
        let cause = format!("the result is longer than {MAX_MESSAGE_BYTES} bytes");
        encode(refusal(&id, &Error::Failed(cause)))
    })
}

pub(super) struct Service {
    session: Session,
    description: String,
    scope: Scope,
    address: SocketAddr,
    time_limit: Duration,
    /// Objects and their lengths as XML, by cookie.
    stored: HashMap<String, (Object, usize)>,
    stored_bytes: usize,
    cookies: u64,
    warnings: Vec<String>,
}

impl Service {
    pub(super) fn new(
        session: Session,
        engine: &str,
        registry: &Registry,
        address: SocketAddr,
        time_limit: Duration,
    ) -> Service {
        Service {
            session,
            description: format!(
                "Algebra by the engine `{engine}`. Results are labelled d1, d2 and so on for the session."
            ),
            scope: Scope::new(registry),
            address,
            time_limit,
            stored: HashMap::new(),
            stored_bytes: 0,
            cookies: 0,
            warnings: Vec::new(),
        }
    }

    pub(super) fn answer(&mut self, call: Message, cancelled: Arc<AtomicBool>) -> Message {
        let start = Instant::now();
        self.warnings.clear();
        let outcome = catch_unwind(AssertUnwindSafe(|| self.outcome(&call, cancelled)));
        let mut reply =
            match outcome.unwrap_or_else(|_| failed("the engine broke down on this call")) {
                Ok(result) => Message::new(COMPLETED, &call.id, result),
                Err(Failure::Engine(error)) => refusal(&call.id, &error),
                Err(Failure::Standard(symbol, detail)) => terminated(&call.id, symbol, detail),
            };
        if !self.warnings.is_empty() {
            reply = reply.with("info_message", text(self.warnings.join("; ")));
        }
        reply.with("info_runtime", integer(start.elapsed().as_millis()))
    }

    fn outcome(
        &mut self,
        call: &Message,
        cancelled: Arc<AtomicBool>,
    ) -> Result<Option<Object>, Failure> {
        let (CALL, Some(Object::Application(head, arguments))) = (&*call.kind, &call.content)
        else {
            return failed("expected a procedure_call around the application of a procedure");
        };
        let (least, most) = arity(head).ok_or_else(|| unhandled(head))?;
        if arguments.len() < least || most.is_some_and(|most| arguments.len() > most) {
            return failed(format!("this procedure cannot take {} arguments", arguments.len()));
        }
        let result = match &**head {
            Object::Symbol(dictionary, name) if dictionary == "scscp2" => {
                self.standard(name, arguments)?
            }
            _ => {
                let mut job = Job::new(self.request(head, arguments)?, &self.scope.registry);
                let asked = match call.get("option_runtime") {
                    Some(Object::Integer(digits)) => digits.parse().ok().map(Duration::from_millis),
                    _ => None,
                };
                job.time_limit = asked.map_or(self.time_limit, |asked| asked.min(self.time_limit));
                (job.answers, job.cancelled) = (call.texts(ANSWERS), cancelled);
                let answer = self.session.evaluate(&job)?;
                self.warnings.extend(answer.warnings);
                Object::from_expr(&answer.expr, &self.scope)?.0
            }
        };
        Ok(match result {
            _ if call.get("option_return_nothing").is_some() => None,
            Object::Reference(_) => Some(result),
            _ if call.get("option_return_cookie").is_some() => Some(self.store(result)?),
            _ => Some(result),
        })
    }

    fn request(
        &mut self,
        head: &Object,
        arguments: &[Object],
    ) -> Result<radicand_model::Expr, Failure> {
        let own = match head {
            Object::Symbol(dictionary, name) if dictionary == TRANSIENT => Some(name.as_str()),
            _ => None,
        };
        let head = own.map_or_else(|| head.clone(), |name| Object::Variable(name.into()));
        let mut object = head.applied(arguments);
        self.resolve(&mut object, &mut 0)?;
        let reading = object.to_expr(&self.scope)?;
        self.warnings.extend(reading.problems.into_iter().map(|problem| problem.message));
        Ok(match (own, &reading.expr.children().to_vec()[..]) {
            (Some("assign"), [name, value]) => {
                Meaning::Relation(name.clone(), vec![('≔', value.clone())]).into()
            }
            _ => reading.expr,
        })
    }

    /// Puts stored objects in the place of their cookies. No other reference is followed.
    fn resolve(&self, object: &mut Object, copied: &mut usize) -> Result<(), Failure> {
        match object {
            Object::Reference(_) => {
                let (stored, length) = self.fetch(object)?;
                *copied += length;
                if *copied > MAX_STORED_BYTES {
                    return failed(format!("the cookies unfold to over {MAX_STORED_BYTES} bytes"));
                }
                *object = stored.clone();
            }
            Object::Application(_, arguments) => {
                arguments.iter_mut().try_for_each(|argument| self.resolve(argument, copied))?;
            }
            Object::Binding(_, _, body) | Object::Attribution(_, body) => {
                self.resolve(body, copied)?
            }
            _ => {}
        }
        Ok(())
    }

    fn fetch(&self, cookie: &Object) -> Result<&(Object, usize), Failure> {
        let found =
            if let Object::Reference(address) = cookie { self.stored.get(address) } else { None };
        found.map_or_else(|| failed("this is not a cookie of this session"), Ok)
    }

    fn store(&mut self, object: Object) -> Result<Object, Failure> {
        let length = object.to_xml().len();
        if self.stored_bytes + length > MAX_STORED_BYTES {
            return failed(format!("a session stores at most {MAX_STORED_BYTES} bytes"));
        }
        self.cookies += 1;
        self.stored_bytes += length;
        let cookie = format!("{SCHEME}{}/object{}", self.address, self.cookies);
        self.stored.insert(cookie.clone(), (object, length));
        Ok(Object::Reference(cookie))
    }

    fn standard(&mut self, name: &str, arguments: &[Object]) -> Result<Object, Failure> {
        Ok(match (name, arguments) {
            ("is_allowed_head", [head]) => truth(arity(head).is_some()),
            ("get_signature", [head]) => {
                let (least, most) = arity(head).ok_or_else(|| unhandled(head))?;
                let most = most.map_or_else(|| Object::symbol("nums1", "infinity"), integer);
                standard("signature").applied([
                    head.clone(),
                    integer(least),
                    most,
                    standard("symbol_set_all"),
                ])
            }
            ("get_transient_cd", [name]) => transient_dictionary(name)?,
            ("store_session", [object]) => self.store(object.clone())?,
            ("retrieve", [cookie]) => self.fetch(cookie)?.0.clone(),
            ("unbind", [cookie @ Object::Reference(address)]) => {
                self.stored_bytes -= self.fetch(cookie)?.1;
                truth(self.stored.remove(address).is_some())
            }
            ("get_service_description", _) => {
                let parts = ["Radicand", env!("CARGO_PKG_VERSION"), &self.description];
                standard("service_description").applied(parts.map(text))
            }
            ("get_allowed_heads", _) => {
                let own = own_procedures().map(|row| Object::symbol(TRANSIENT, row.0));
                let heads = own.chain(STANDARD.map(|row| standard(row.0)));
                let dictionaries = DICTIONARIES.split(' ').map(|name| meta("CDName", name));
                standard("symbol_set").applied(heads.chain(dictionaries).collect::<Vec<_>>())
            }
            _ => return failed("expected a cookie"),
        })
    }
}

fn transient_dictionary(name: &Object) -> Result<Object, Failure> {
    let name = match name {
        Object::Application(_, parts) => strings(parts).concat(),
        _ => strings(std::slice::from_ref(name)).concat(),
    };
    if name != TRANSIENT {
        return Err(Failure::Standard(standard("no_such_transient_cd"), text(name)));
    }
    let definitions = own_procedures().map(|(name, _, _, description)| {
        Object::symbol("meta", "CDDefinition")
            .applied([meta("Name", name), meta("Description", description)])
    });
    let heading =
        [meta("CDName", name), meta("Description", "The procedures of a Radicand server")];
    Ok(Object::symbol("meta", "CD")
        .applied(heading.into_iter().chain(definitions).collect::<Vec<_>>()))
}
