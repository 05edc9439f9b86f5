//! Listens on TCP, and gives each connection a thread. The threads last as long as the process.

use std::io;
use std::net::{IpAddr, TcpListener};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crate::epp::protocol::DeadlineStream;

/// The time that a peer has for a handshake or a query.
pub(super) const PATIENCE: Duration = Duration::from_secs(30);

/// Binds `first` on `port`, or on a free one if that is 0, and then `second` on the same port.
pub(super) fn bind_both<T>(
    first: IpAddr,
    port: u16,
    second: impl Fn(u16) -> io::Result<T>,
) -> io::Result<(TcpListener, io::Result<T>)> {
    let mut tries_left = if port == 0 { 20 } else { 0 };
    loop {
        let listener = TcpListener::bind((first, port))?;
        match second(listener.local_addr()?.port()) {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse && tries_left > 0 => {
                tries_left -= 1
            }
            outcome => return Ok((listener, outcome)),
        }
    }
}

/// Serves up to `most` connections at once, and closes any further one. Gives the port.
pub(super) fn serve(
    listener: TcpListener,
    most: u64,
    handle: impl Fn(DeadlineStream) -> io::Result<()> + Send + Sync + 'static,
) -> io::Result<u16> {
    let (port, handle) = (listener.local_addr()?.port(), Arc::new(handle));
    thread::Builder::new().spawn(move || {
        for stream in listener.incoming() {
            match stream {
                // Each connection's thread holds one reference to the handler.
                Ok(stream) if Arc::strong_count(&handle) as u64 <= most => {
                    let handle = Arc::clone(&handle);
                    let serve = move || {
                        stream
                            .set_nodelay(true)
                            .and_then(|()| handle(DeadlineStream::new(stream, PATIENCE)))
                    };
                    let _ = thread::Builder::new().spawn(|| {
                        serve().unwrap_or_else(|error| tracing::info!("sandbox: {error}"))
                    });
                }
                Ok(_) => tracing::info!("sandbox: a connection was closed (limit connections)"),
                // Out of file descriptors, most likely.
                Err(_) => thread::sleep(Duration::from_millis(50)),
            }
        }
    })?;
    Ok(port)
}
