//! `radicand serve`.

use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::num::NonZero;
use std::time::Duration;

use anyhow::{Context, Result};
use radicand_engines::{PORT, Server};
use radicand_model::Registry;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The engine of each session: builtin, maxima or scscp://HOST:PORT
    #[arg(long, default_value = "builtin")]
    engine: String,
    /// The port, or 0 for any that is free
    #[arg(long, default_value_t = PORT)]
    port: u16,
    /// The address to listen on. Whoever can reach it can use the server
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into())]
    bind: IpAddr,
    /// How many clients are served at once [default: 32]
    #[arg(long, value_name = "COUNT")]
    max_sessions: Option<NonZero<usize>>,
    /// How long one call may take [default: that of the settings, 60]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<NonZero<u64>>,
}

pub(super) fn run(arguments: Arguments, registry: &Registry) -> Result<()> {
    let Arguments { engine, port, bind, max_sessions, time_limit } = arguments;
    let listener = TcpListener::bind((bind, port))
        .with_context(|| format!("cannot listen on port {port} of {bind}"))?;
    let address = listener.local_addr()?;
    let mut server = Server::new(listener, &engine, registry)?;
    server.max_sessions = max_sessions.map_or(server.max_sessions, NonZero::get);
    server.time_limit =
        time_limit.map_or(server.time_limit, |limit| Duration::from_secs(limit.get()));
    eprintln!("serving {engine} at scscp://{address}");
    if !bind.is_loopback() {
        eprintln!(
            "warning: SCSCP has no authentication, so anyone who can reach {address} can use it"
        );
    }
    server.run()
}
