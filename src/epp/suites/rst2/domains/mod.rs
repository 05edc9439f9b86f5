//! Makes valid domains for the run's model, and reads them back.

pub(super) mod created;
pub(super) mod expiry;
pub(super) mod transfer;
pub(super) mod updated;

use std::time::Duration;

use super::rules::COMMAND_FAILED;
use super::{Account, Answer, Context, Outcome, Stop, contacts, hosts};
use crate::epp::config::policy::DataModel;
use crate::epp::protocol::commands::domain::{Create, Info, InfoData, Period};
use crate::epp::protocol::commands::host;
use crate::epp::protocol::{HostModel, NameServer, ResultCode, SECURE_AUTH_INFO};
use crate::support::words::list;

/// The time that ICANN allows for a step of a transfer. Any pending action gets as much.
pub(crate) const PROCESSING_TIME: Duration = Duration::from_secs(120);

/// The length of a password with well over the 128 bits of RFC 9154 §4.1.
const SECURE_PASSWORD_LENGTH: usize = 32;
/// Many registries without RFC 9154 take no longer password than this.
const USUAL_PASSWORD_LENGTH: usize = 16;

/// Creates a domain with a fresh name and two name servers, and returns what was sent.
pub(crate) fn create(context: &mut Context<'_>, account: Account) -> Outcome<Create> {
    let name = context.domain_name();
    let mut create = draft(context, account, &name)?;
    create.name_servers = name_servers(context, account)?;
    submit(context, account, &create)?;
    Ok(create)
}

/// A valid command for one year, without name servers or DNSSEC data. Its contacts are created.
pub(crate) fn draft(context: &mut Context<'_>, account: Account, name: &str) -> Outcome<Create> {
    let inputs = context.inputs;
    let mut create = Create {
        name: name.to_owned(),
        period: Some(Period::Years(1)),
        host_model: inputs.host_model,
        ..Create::default()
    };
    // RFC 9154 §5.1: a new domain has no password.
    if !context.offers(account, SECURE_AUTH_INFO)? {
        create.password = password(context, account)?;
    }
    if !has_contacts(context, account) {
        return Ok(create);
    }
    create.registrant = Some(contacts::create(context, account)?.id);
    let required = &inputs.server(account).required_contact_types;
    for (role, id) in [
        ("admin", &mut create.admin),
        ("tech", &mut create.tech),
        ("billing", &mut create.billing),
    ] {
        if required.iter().any(|required| required == role) {
            *id = Some(contacts::create(context, account)?.id);
        }
    }
    Ok(create)
}

/// Two fresh external name servers, which are created if hosts are objects.
pub(crate) fn name_servers(
    context: &mut Context<'_>,
    account: Account,
) -> Outcome<Vec<NameServer>> {
    let mut servers = Vec::new();
    for _ in 0..2 {
        let name = match context.inputs.host_model {
            HostModel::Objects => hosts::create_external(context, account)?,
            HostModel::Attributes => hosts::external_name(context),
        };
        servers.push(without_glue(&name));
    }
    Ok(servers)
}

/// Sends the command as set-up, and waits if the server leaves it pending.
pub(crate) fn submit(context: &mut Context<'_>, account: Account, create: &Create) -> Outcome {
    let answer = context.must(account, create)?;
    if answer.code == ResultCode::PENDING {
        settled(context, account, &create.name, &answer)?;
    }
    Ok(())
}

pub(crate) fn info(context: &mut Context<'_>, account: Account, name: &str) -> Outcome<InfoData> {
    let answer = context.must(account, &Info::of(name))?;
    InfoData::read(&answer).ok_or_else(|| {
        let message = format!("{}, but no <infData>", answer.describe());
        Stop::failed(&COMMAND_FAILED, message)
    })
}

/// What info shows, or `None` if it is refused.
pub(crate) fn try_info(
    context: &mut Context<'_>,
    account: Account,
    name: &str,
) -> Outcome<Option<InfoData>> {
    let answer = context.send(account, &Info::of(name))?;
    Ok(InfoData::read(&answer).filter(|_| answer.is_success()))
}

/// What info shows once the command that got `answer` has taken effect.
pub(crate) fn settled(
    context: &mut Context<'_>,
    account: Account,
    name: &str,
    answer: &Answer,
) -> Outcome<InfoData> {
    if answer.code != ResultCode::PENDING {
        return info(context, account, name);
    }
    let is_settled = |domain: &InfoData| {
        let pending = ["pendingCreate", "pendingUpdate", "pendingRenew"];
        !pending.iter().any(|status| domain.has_status(status))
    };
    let domain = context.wait_for(PROCESSING_TIME, |context| {
        Ok(try_info(context, account, name)?.filter(is_settled))
    })?;
    domain.ok_or_else(|| Stop::Unable(format!("an action stayed pending: {}", answer.describe())))
}

/// A password for a domain that the account's server should accept.
pub(crate) fn password(context: &mut Context<'_>, account: Account) -> Outcome<String> {
    let length = if context.offers(account, SECURE_AUTH_INFO)? {
        SECURE_PASSWORD_LENGTH
    } else {
        USUAL_PASSWORD_LENGTH
    };
    Ok(context.random.password(length))
}

/// A password of about 40 bits, which is far too few under RFC 9154.
pub(super) fn weak_password(context: &mut Context<'_>) -> String {
    context.random.chars(8)
}

/// Creates an external host object, unless the registry has it already.
pub(super) fn ensure_host(context: &mut Context<'_>, account: Account, name: &str) -> Outcome {
    let create = host::Create {
        name: name.to_owned(),
        addresses: Vec::new(),
    };
    let answer = context.send(account, &create)?;
    let exists = answer.code == ResultCode::OBJECT_EXISTS;
    if exists || context.expect_accepted(&answer, &COMMAND_FAILED) {
        Ok(())
    } else {
        Err(Stop::Reported)
    }
}

pub(super) fn without_glue(name: &str) -> NameServer {
    NameServer {
        name: name.to_owned(),
        addresses: Vec::new(),
    }
}

/// Whether the account's domains have a registrant.
pub(super) fn has_contacts(context: &Context<'_>, account: Account) -> bool {
    context.inputs.registrar(account).data_model == DataModel::Maximum
}

/// Whether a `clID` or a `crID` names the account.
pub(super) fn is_account(context: &Context<'_>, id: Option<&str>, account: Account) -> bool {
    id.is_some_and(|id| id.eq_ignore_ascii_case(&context.inputs.registrar(account).id))
}

/// Whether a row's `hostModel` includes the registry's.
pub(super) fn is_for_host_model(context: &Context<'_>, cell: &str) -> bool {
    match context.inputs.host_model {
        HostModel::Objects => cell != "attributes",
        HostModel::Attributes => cell != "objects",
    }
}

/// Says that info shows other grace statuses than the one that is due.
pub(super) fn lacks_grace(domain: &InfoData, due: &str) -> String {
    let shown = if domain.grace_statuses.is_empty() {
        "no grace status".to_owned()
    } else {
        list(&domain.grace_statuses, "and")
    };
    format!("info shows {shown}; ICANN wants {due}")
}
