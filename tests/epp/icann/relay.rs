//! A relay in front of a sandbox, which changes the responses as a test says.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use openssl::ssl::{SslAcceptor, SslConnector, SslFiletype, SslMethod};

use super::{set, stub};
use crate::kit::text;
use crate::rig::Served;

/// Gives the options that lead the server of `prefix` through a relay. `rewrite` takes a command
/// and its response, and gives the response to send.
pub fn relay(
    sandbox: &Served,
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
            write_frame(&mut client, &rewrite(&command, read_frame(&mut server)?))?;
            command = read_frame(&mut client)?;
            write_frame(&mut server, &command)?;
        }
    });
    let port = stub::listen(move |stream| {
        let serve = Arc::clone(&serve);
        std::thread::spawn(move || serve(stream));
    });
    set(
        prefix,
        &format!("ServerPort={port} ServerCertificatePem=box/client.pem"),
    )
}

/// A text without the first element of this name, if it has one.
pub fn without(xml: &str, name: &str) -> String {
    let before = xml.split_once(&format!("<{name}>"));
    let after = xml.split_once(&format!("</{name}>"));
    match before.zip(after) {
        Some(((before, _), (_, after))) => format!("{before}{after}"),
        None => xml.to_owned(),
    }
}

fn read_frame(stream: &mut impl Read) -> io::Result<String> {
    let mut length = [0; 4];
    stream.read_exact(&mut length)?;
    let mut bytes = vec![0; u32::from_be_bytes(length) as usize - length.len()];
    stream.read_exact(&mut bytes)?;
    Ok(text(&bytes))
}

fn write_frame(stream: &mut impl Write, xml: &str) -> io::Result<()> {
    let length = xml.len() as u32 + 4;
    stream.write_all(&[&length.to_be_bytes(), xml.as_bytes()].concat())
}
