//! Reads the first lines of a deposit, to place it among the others. Nothing here goes into a verdict.

use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};

use super::may_decrypt;
use super::unpack::{walk, xml_name};
use crate::escrow::config::setup::Setup;
use crate::escrow::content::Manifest;
use crate::escrow::content::metadata::{HEADER, Header};
use crate::escrow::deposit::discover::{Deposit, Form};
use crate::escrow::envelope::parts::Joined;
use crate::report::Findings;
use crate::support::progress::Progress;

/// Where the reading stops.
#[derive(Clone, Copy)]
pub(crate) enum Until {
    Watermark,
    Header,
}

/// What the start of a deposit says.
///
/// It is empty for a deposit that may not be decrypted, or cannot be read. Such a deposit is placed
/// by its name, and its examination says what is wrong.
pub(crate) fn peek(deposit: &Deposit, setup: &Setup, until: Until) -> Manifest {
    let _span = tracing::info_span!("deposit", subject = ?deposit.subject).entered();
    let attempt = || match may_decrypt(deposit, setup) {
        true => read_start(deposit, setup, until),
        false => Manifest::default(),
    };
    panic::catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_default()
}

fn read_start(deposit: &Deposit, setup: &Setup, until: Until) -> Manifest {
    let mut manifest = Manifest::default();
    let mut read = |data: &mut dyn BufRead| {
        crate::xml::read(
            data,
            &setup.content.schema,
            &setup.envelope.limits,
            &mut |piece| {
                let Some(element) = piece.element else {
                    return ControlFlow::Continue(());
                };
                if element.is(HEADER, "header") {
                    manifest.headers.push(Header::read(element));
                }
                let is_deposit = manifest.take(piece.depth, element).is_ok();
                let has_enough = match until {
                    Until::Watermark => manifest.watermark.is_some(),
                    Until::Header => !manifest.headers.is_empty(),
                };
                if has_enough || !is_deposit {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        )
    };
    if let Form::Xml(path) = &deposit.form {
        let progress = Progress::default();
        let file = Joined::new(vec![path], &progress);
        let _ = read(&mut BufReader::new(file));
    } else {
        walk(
            deposit,
            xml_name(deposit).as_deref(),
            setup,
            &mut Findings::new(1),
            &mut |_, is_xml, data| match is_xml {
                true => read(data).map(|_| ControlFlow::Break(())),
                false => Ok(ControlFlow::Continue(())),
            },
        );
    }
    manifest
}
