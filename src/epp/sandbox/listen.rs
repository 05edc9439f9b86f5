//! Listens on TCP, and gives each connection a thread. A listener lasts as long as the process.

use std::io;
use std::net::{IpAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crate::epp::protocol::DeadlineStream;

/// Asks the system for a free port.
pub(super) const ANY_PORT: u16 = 0;

/// The time that a peer has for a handshake or a query.
const QUERY_TIMEOUT: Duration = Duration::from_secs(30);
/// How many more free ports are tried if the second socket cannot have the first one.
const PORT_RETRIES: u32 = 20;
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(50);

/// Binds a listener on `address` and `port`, and then calls `bind_second` with the same port.
/// The caller decides whether it can do without the second socket.
pub(super) fn bind_both<T>(
    address: IpAddr,
    port: u16,
    bind_second: impl Fn(u16) -> io::Result<T>,
) -> io::Result<(TcpListener, io::Result<T>)> {
    let mut retries_left = if port == ANY_PORT { PORT_RETRIES } else { 0 };
    loop {
        let listener = TcpListener::bind((address, port))?;
        match bind_second(listener.local_addr()?.port()) {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse && retries_left > 0 => {
                retries_left -= 1;
            }
            second => return Ok((listener, second)),
        }
    }
}

/// Serves up to `max_connections` at once, and closes any further one. Returns the port.
pub(super) fn serve(
    listener: TcpListener,
    max_connections: u64,
    handler: impl Fn(DeadlineStream) -> io::Result<()> + Send + Sync + 'static,
) -> io::Result<u16> {
    let port = listener.local_addr()?.port();
    let handler = Arc::new(handler);
    thread::Builder::new().spawn(move || {
        for stream in listener.incoming() {
            let Ok(stream) = stream else {
                // The process has most likely run out of file descriptors.
                thread::sleep(PAUSE_AFTER_ERROR);
                continue;
            };
            // This thread holds one reference to the handler, and so does each connection's.
            let open_connections = Arc::strong_count(&handler) as u64 - 1;
            if open_connections >= max_connections {
                tracing::info!("sandbox: a connection was closed (limit connections)");
                continue;
            }
            let handler = Arc::clone(&handler);
            // If no thread can be started, the connection is closed.
            let _ = thread::Builder::new().spawn(move || {
                if let Err(error) = serve_connection(stream, &*handler) {
                    tracing::info!("sandbox: {error}");
                }
            });
        }
    })?;
    Ok(port)
}

fn serve_connection(
    stream: TcpStream,
    handler: impl Fn(DeadlineStream) -> io::Result<()>,
) -> io::Result<()> {
    stream.set_nodelay(true)?;
    handler(DeadlineStream::new(stream, QUERY_TIMEOUT))
}
