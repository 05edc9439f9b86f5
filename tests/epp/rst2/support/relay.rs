//! A relay between a client and a sandbox, which lets a test change any frame.

use std::io;
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;

use openssl::pkey::PKey;
use openssl::ssl::{
    Ssl, SslAcceptor, SslContext, SslFiletype, SslMethod, SslStream, SslVerifyMode,
};
use openssl::x509::X509;

use crate::kit::{Desk, text};
use crate::rig::Server;
use crate::wire::{read_frame, write_frame};

type Rewrite = dyn Fn(&str, &mut Upstream) -> String + Send + Sync;

/// The sandbox's end of one connection.
pub struct Upstream {
    pub is_gateway: bool,
    /// Whose certificate the client has shown: 1, 2, or 0 for any other.
    pub registrar: usize,
    /// It is `None` if the sandbox has refused the connection.
    stream: Option<SslStream<TcpStream>>,
}

struct Relay {
    acceptor: SslAcceptor,
    /// The key and the certificate of each registrar, as PEM.
    clients: [Vec<u8>; 2],
    sandbox_port: u16,
    is_gateway: bool,
    rewrite: Arc<Rewrite>,
}

impl Upstream {
    /// Gives the sandbox's answer, or its greeting for an empty command. If it has closed the
    /// connection, the answer is empty. The relay closes its own when it gets that as the answer.
    pub fn send(&mut self, command: &str) -> String {
        let Some(stream) = &mut self.stream else {
            return String::new();
        };
        if !command.is_empty() {
            let _ = write_frame(stream, command);
        }
        read_frame(stream).unwrap_or_default()
    }

    /// Closes the connection to the sandbox, so that every later answer is empty.
    pub fn close(&mut self) {
        self.stream = None;
    }
}

/// Gives the arguments that lead a run through the relay. It listens on IPv4 only.
pub fn start(server: &Server, rewrite: Arc<Rewrite>) -> String {
    let desk = &server.desk;
    let key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout relay.key";
    let names = "-subj /CN=relay -addext subjectAltName=DNS:localhost";
    desk.tool(
        "openssl",
        &format!("req -x509 {key} {names} -out relay.pem"),
    );
    let mut prefixes = vec!["Epp"];
    if text(&desk.read("box/epp.toml")).contains("SRSGwEppServerPort") {
        prefixes.push("SRSGwEpp");
    }
    let mut arguments = String::new();
    for prefix in prefixes {
        let relay = Arc::new(Relay {
            acceptor: acceptor(desk),
            clients: ["box/client.pem", "box/client2.pem"].map(|file| desk.read(file)),
            sandbox_port: server
                .input(&format!("{prefix}ServerPort"))
                .parse()
                .unwrap(),
            is_gateway: prefix != "Epp",
            rewrite: Arc::clone(&rewrite),
        });
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let relay = Arc::clone(&relay);
                thread::spawn(move || relay.serve(client));
            }
        });
        let set = format!("--set {prefix}Server");
        arguments += &format!(
            "{set}Port={port} {set}IPv4=127.0.0.1 {set}IPv6= {set}CertificatePem=relay.pem "
        );
    }
    arguments
}

/// It asks for a certificate, and takes any.
fn acceptor(desk: &Desk) -> SslAcceptor {
    let mut acceptor = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server()).unwrap();
    acceptor
        .set_certificate_chain_file(desk.path("relay.pem"))
        .unwrap();
    acceptor
        .set_private_key_file(desk.path("relay.key"), SslFiletype::PEM)
        .unwrap();
    acceptor.set_verify_callback(SslVerifyMode::PEER, |_, _| true);
    acceptor.build()
}

impl Relay {
    fn serve(&self, client: TcpStream) -> io::Result<()> {
        client.set_nodelay(true)?;
        let Ok(mut client) = self.acceptor.accept(client) else {
            return Ok(());
        };
        let shown = client.ssl().peer_certificate();
        let index = (self.clients.iter()).position(|pem| X509::from_pem(pem).ok() == shown);
        let mut upstream = Upstream {
            is_gateway: self.is_gateway,
            registrar: index.map_or(0, |index| index + 1),
            stream: connect(self.sandbox_port, index.map(|index| &*self.clients[index])),
        };
        let mut command = String::new();
        loop {
            let answer = (self.rewrite)(&command, &mut upstream);
            if answer.is_empty() {
                return Ok(());
            }
            write_frame(&mut client, &answer)?;
            command = read_frame(&mut client)?;
        }
    }
}

/// `client` is a key with its certificate.
fn connect(port: u16, client: Option<&[u8]>) -> Option<SslStream<TcpStream>> {
    let mut context = SslContext::builder(SslMethod::tls_client()).unwrap();
    if let Some(pem) = client {
        let key = PKey::private_key_from_pem(pem).unwrap();
        let certificate = X509::from_pem(pem).unwrap();
        context.set_certificate(&certificate).unwrap();
        context.set_private_key(&key).unwrap();
    }
    let stream = TcpStream::connect(("127.0.0.1", port)).ok()?;
    stream.set_nodelay(true).ok()?;
    Ssl::new(&context.build()).unwrap().connect(stream).ok()
}

/// A connection to the sandbox with the first registrar's certificate.
pub fn connect_directly(server: &Server) -> Upstream {
    let port = server.input("EppServerPort").parse().unwrap();
    Upstream {
        is_gateway: false,
        registrar: 1,
        stream: connect(port, Some(&server.desk.read("box/client.pem"))),
    }
}
