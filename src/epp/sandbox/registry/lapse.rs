//! The rules that the registry can be told to get wrong, as real registries have.

/// One mistake in the registry's rules.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Lapse {
    /// A loopback address is accepted as glue.
    LoopbackGlue,
    /// An update may add a status, an address, a name server or DNSSEC data that is there already.
    RedundantAdd,
    /// An update may remove one of those that is not there.
    RemoveAbsent,
    /// A name server that is no host object is made one.
    ImplicitHosts,
    /// Name servers are accepted as `hostObj` and as `hostAttr`.
    EitherHostModel,
    /// Any registrar may name contacts for a domain, or leave them out.
    EitherDataModel,
    /// A period such as 1.5 is rounded down.
    FractionalPeriod,
    /// A key is accepted whatever its flags are.
    AnyKeyFlags,
    /// A contact's name is refused if it has an apostrophe.
    NoApostrophe,
    /// A value that has the wrong syntax is refused as being against policy, even in a check.
    PolicyErrorForSyntax,
    /// The sponsor must send the password to approve a transfer.
    ApprovalNeedsPassword,
    /// A weak password is accepted, although RFC 9154 is offered.
    WeakAuthInfo,
    /// A transfer leaves the password as it is, although RFC 9154 is offered.
    KeepsAuthInfo,
    /// A host may lie below another registrar's domain.
    ForeignHosts,
    /// An internal host may be a name server without having an address.
    GluelessDelegation,
    /// A host or a contact can be deleted while a domain uses it.
    DeleteLinked,
    /// An external host can be renamed while another registrar's domain uses it.
    RenameSharedHost,
}
