//! Reads the first lines of a deposit, to place it among the others. Nothing here goes into a verdict.

use std::io::BufRead;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use super::members::{visit_all, xml_name};
use super::{Examination, outside, plain};
use crate::escrow::config::setup::Setup;
use crate::escrow::content::metadata::{HEADER, Header};
use crate::escrow::content::{Manifest, ManifestParser};
use crate::escrow::deposit::{Deposit, Form};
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
    // Standard input can be read only once, and that is for the examination.
    let head = deposit.pipe.as_ref().map(|pipe| Arc::new(pipe.head_only()));
    let deposit = &Deposit {
        pipe: head,
        ..deposit.clone()
    };
    let attempt = || may_decrypt(deposit, setup).then(|| read_start(deposit, setup, until));
    let start = panic::catch_unwind(AssertUnwindSafe(attempt));
    start.ok().flatten().unwrap_or_default()
}

/// Whether a secret key may be applied to a deposit ahead of its examination.
///
/// That takes a good signature, unless the examination itself will open the deposit without one.
fn may_decrypt(deposit: &Deposit, setup: &Setup) -> bool {
    let Form::Sealed(parts) = &deposit.form else {
        return true;
    };
    if setup.envelope_only || deposit.is_arriving {
        return false;
    }
    let outside = outside::check(parts, setup, &mut Examination::new(deposit, setup));
    outside.is_signed || outside.may_open
}

fn read_start(deposit: &Deposit, setup: &Setup, until: Until) -> Manifest {
    let mut manifest = Manifest::default();
    let mut parser = ManifestParser::default();
    let mut ignored = Findings::new(1);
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
                let is_deposit = parser
                    .take(piece, &mut manifest, &mut ignored)
                    .is_continue();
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
    if let Form::Xml(_) = &deposit.form {
        let uncounted = Progress::default();
        let _ = read(&mut plain::open_xml(
            deposit,
            &setup.envelope.limits,
            &uncounted,
        ));
        return manifest;
    }
    visit_all(
        deposit,
        xml_name(deposit).as_deref(),
        &setup.envelope,
        &mut Findings::new(1),
        &mut |_, is_xml, data| {
            if !is_xml {
                return Ok(ControlFlow::Continue(()));
            }
            read(data)?;
            Ok(ControlFlow::Break(()))
        },
    );
    manifest
}
