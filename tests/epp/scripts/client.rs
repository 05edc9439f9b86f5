//! A client that shares no code with the runner, and sends frames as a test writes them.

use std::net::TcpStream;
use std::time::Duration;

use openssl::ssl::{SslConnector, SslFiletype, SslMethod, SslStream};

use crate::rig::Server;
use crate::wire::{read_frame, write_frame};

pub const EPP: &str = "urn:ietf:params:xml:ns:epp-1.0";

pub struct Client(SslStream<TcpStream>);

impl Client {
    /// Connects, and reads the greeting.
    pub fn connect(server: &Server) -> Self {
        let mut tls = SslConnector::builder(SslMethod::tls_client()).unwrap();
        tls.set_ca_file(server.desk.path("box/ca.pem")).unwrap();
        tls.set_certificate_chain_file(server.desk.path("box/client.pem"))
            .unwrap();
        tls.set_private_key_file(server.desk.path("box/client.pem"), SslFiletype::PEM)
            .unwrap();
        let socket =
            TcpStream::connect(format!("127.0.0.1:{}", server.input("EppServerPort"))).unwrap();
        socket
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        let mut client = Self(tls.build().connect("127.0.0.1", socket).unwrap());
        assert!(client.read().contains("<greeting>"));
        client
    }

    /// Connects, and logs in as the first account.
    pub fn logged_in(server: &Server) -> Self {
        let mut client = Self::connect(server);
        let id = server.input("EppLoginId");
        let password = server.input("EppLoginPwd");
        assert_eq!(client.login(&id, &password, ""), 1000);
        client
    }

    /// Sends a login, with `more` at the end of its `svcs`, and returns the result code.
    pub fn login(&mut self, id: &str, password: &str, more: &str) -> u16 {
        self.command(&format!(
            "<login><clID>{id}</clID><pw>{password}</pw><options><version>1.0</version><lang>en</lang></options>\
             <svcs><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI>{more}</svcs></login>"
        ))
    }

    /// Sends a command on an object, such as `host check`, and gives its result code.
    pub fn object(&mut self, operation: &str, inner: &str) -> u16 {
        let (kind, verb) = operation.split_once(' ').unwrap();
        self.command(&format!(
            "<{verb}><{verb} xmlns='urn:ietf:params:xml:ns:{kind}-1.0'>{inner}</{verb}></{verb}>"
        ))
    }

    pub fn command(&mut self, inner: &str) -> u16 {
        let answer = self.frame(&format!(
            "<epp xmlns='{EPP}'><command>{inner}</command></epp>"
        ));
        let (_, rest) = answer.split_once("code=\"").expect("a result");
        let (code, _) = rest.split_once('"').unwrap();
        code.parse().unwrap()
    }

    pub fn hello(&mut self) {
        let answer = self.frame(&format!("<epp xmlns='{EPP}'><hello/></epp>"));
        assert!(answer.contains("<greeting>"));
    }

    /// Sends a frame, and returns the answer.
    pub fn frame(&mut self, xml: &str) -> String {
        write_frame(&mut self.0, xml).unwrap();
        self.read()
    }

    fn read(&mut self) -> String {
        read_frame(&mut self.0).unwrap()
    }
}
