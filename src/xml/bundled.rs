//! The schemas that are built into the binary.

/// A schema file's name and text.
pub(crate) type Bundled = (&'static str, &'static str);

macro_rules! bundle {
    ($($name:literal,)+) => {
        &[$((concat!($name, ".xsd"), include_str!(concat!("../../schemas/", $name, ".xsd")))),+]
    };
}

/// RFC 5730 to 5733, RFC 5910 and RFC 3915.
pub(crate) static EPP_SCHEMAS: &[Bundled] = bundle![
    "eppcom-1.0",
    "epp-1.0",
    "host-1.0",
    "domain-1.0",
    "contact-1.0",
    "secDNS-1.1",
    "rgp-1.0",
];

/// The profile of RFC 9022, with the EPP schemas that it builds on.
pub(crate) static DEPOSIT_SCHEMAS: &[Bundled] = bundle![
    "eppcom-1.0",
    "epp-1.0",
    "host-1.0",
    "domain-1.0",
    "contact-1.0",
    "secDNS-1.1",
    "rgp-1.0",
    "rde-1.0",
    "rdeDnrdCommon-1.0",
    "rdeHeader-1.0",
    "rdePolicy-1.0",
    "rdeIDN-1.0",
    "rdeDomain-1.0",
    "rdeHost-1.0",
    "rdeContact-1.0",
    "rdeRegistrar-1.0",
    "rdeNNDN-1.0",
    "rdeEppParams-1.0",
    "rdeCsv-1.0",
    "csvDomain-1.0",
    "csvHost-1.0",
    "csvContact-1.0",
    "csvRegistrar-1.0",
    "csvIDN-1.0",
    "csvNNDN-1.0",
];

/// The reports that registries and escrow agents make to ICANN. They build on the above.
pub(crate) static INTERFACE_SCHEMAS: &[Bundled] =
    bundle!["iirdea-1.0", "rdeReport-1.0", "rdeNotification-1.0",];

/// The namespace that the IETF registered under a name such as `"rde-1.0"`.
macro_rules! ietf {
    ($name:literal) => {
        concat!("urn:ietf:params:xml:ns:", $name)
    };
}
pub(crate) use ietf;
