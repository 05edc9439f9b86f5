//! A proxy in front of a sandbox, which changes the responses as a test says.

use std::io;
use std::net::TcpStream;
use std::sync::Arc;

use openssl::ssl::{SslAcceptor, SslConnector, SslFiletype, SslMethod};

use super::set_options;
use crate::rig::Server;
use crate::stub;
use crate::wire::{read_frame, write_frame};

/// Starts a proxy for the server whose settings start with `prefix`, and returns the options that
/// send a run through it. `rewrite` takes a command and its response, and returns what to answer.
pub fn proxy(
    sandbox: &Server,
    prefix: &str,
    rewrite: impl Fn(&str, String) -> String + Send + Sync + 'static,
) -> String {
    let desk = &sandbox.desk;
    let identity = desk.path("box/client.pem");
    let mut front = SslAcceptor::mozilla_intermediate(SslMethod::tls_server()).unwrap();
    let mut back = SslConnector::builder(SslMethod::tls_client()).unwrap();
    for context in [&mut *front, &mut *back] {
        context.set_certificate_chain_file(&identity).unwrap();
        context
            .set_private_key_file(&identity, SslFiletype::PEM)
            .unwrap();
    }
    back.set_ca_file(desk.path("box/ca.pem")).unwrap();
    let front = front.build();
    let back = back.build();
    let upstream = format!(
        "127.0.0.1:{}",
        sandbox.input(&format!("{prefix}ServerPort"))
    );
    let serve = Arc::new(move |stream: TcpStream| -> io::Result<()> {
        stream.set_nodelay(true)?;
        let mut client = front.accept(stream).unwrap();
        let mut server = back
            .connect("127.0.0.1", TcpStream::connect(&upstream)?)
            .unwrap();
        let mut command = String::new();
        loop {
            let response = read_frame(&mut server)?;
            write_frame(&mut client, &rewrite(&command, response))?;
            command = read_frame(&mut client)?;
            write_frame(&mut server, &command)?;
        }
    });
    let port = stub::listen(move |stream| {
        let serve = Arc::clone(&serve);
        std::thread::spawn(move || serve(stream));
    });
    set_options(
        prefix,
        &format!("ServerPort={port} ServerCertificatePem=box/client.pem"),
    )
}

/// A text without the first element of this name, if it has one.
pub fn without_element(xml: &str, name: &str) -> String {
    let before = xml.split_once(&format!("<{name}>"));
    let after = xml.split_once(&format!("</{name}>"));
    match before.zip(after) {
        Some(((before, _), (_, after))) => format!("{before}{after}"),
        None => xml.to_owned(),
    }
}
