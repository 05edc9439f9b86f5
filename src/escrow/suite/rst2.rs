//! The cases rde-01 to rde-15 of ICANN's Registry System Testing v2.0.
//!
//! They take the same findings as the other suites, under ICANN's codes and as errors.

use super::Cases;
use super::unclaimed::{LAST_RESORT, nearest_case};
use crate::escrow::examine::Examination;
use crate::escrow::inputs::{DataModel, HostModel};
use crate::escrow::name::Class;
use crate::escrow::rules::Reaches;
use crate::report::catalogue::Rule;
use crate::report::catalogue::content::*;
use crate::report::catalogue::envelope::*;
use crate::report::catalogue::integrity::{HEADER_TLD, POLICY_BROKEN, POLICY_UNSUPPORTED};
use crate::report::catalogue::names::TLD_ASSUMED;
use crate::report::catalogue::objects::*;
use crate::report::catalogue::rst2::*;
use crate::report::{Case, Reach, Severity};

pub(super) struct Definition {
    pub id: &'static str,
    pub summary: &'static str,
    /// ICANN's codes without `RDE_`. The case takes every rule that has one of them.
    codes: &'static str,
    /// Rules that belong here under another code than their own, or although another case has it.
    adopted: &'static [(&'static Rule, &'static str)],
    /// Notes and warnings that are passed on as they are.
    remarks: &'static [&'static Rule],
}

const fn case(id: &'static str, summary: &'static str, codes: &'static str) -> Definition {
    Definition {
        id,
        summary,
        codes,
        adopted: &[],
        remarks: &[],
    }
}

pub(super) static CASES: [Definition; 15] = [
    Definition {
        adopted: &[(&TYPE_MISMATCH, "RDE_INVALID_FILENAME")],
        remarks: &[&TLD_ASSUMED],
        ..case(
            "rde-01",
            "The file name, and that the deposit is a full one",
            "INVALID_FILENAME",
        )
    },
    Definition {
        remarks: &[&SIGNED_BY],
        ..case("rde-02", "The signature", "INVALID_SIGNATURE")
    },
    Definition {
        adopted: &[
            (&PART_MISSING, "RDE_DECRYPTION_FAILED"),
            (&PART_TWICE, "RDE_DECRYPTION_FAILED"),
            (&UNREADABLE, "RDE_DECRYPTION_FAILED"),
            (&ENVELOPE_LIMIT, "RDE_DECRYPTION_FAILED"),
        ],
        remarks: &[&ENCRYPTED_TO],
        ..case("rde-03", "Decryption", "DECRYPTION_FAILED")
    },
    Definition {
        adopted: &[
            (&NOT_A_TAR, "RDE_MISSING_FILES"),
            (&MEMBER_UNSAFE, "RDE_MISSING_FILES"),
            (&CRASHED, "RDE_CHECK_BROKE_OFF"),
            (&CONTENT_LIMIT, "RDE_XML_PARSE_ERROR"),
            (&UNAPPROVED_EXTENSION, "RDE_SCHEMA_VALIDATION_ERROR"),
            (&CSV_DEFINITION, "RDE_INVALID_CSV"),
            (&CSV_CHECKSUM, "RDE_INVALID_CSV"),
            (&CSV_TABLE_MISNAMED, "RDE_INVALID_CSV"),
            (&ROW_WITHOUT_PARENT, "RDE_INVALID_CSV"),
        ],
        remarks: &[&POLICY_ELEMENT_NOT_URI],
        ..case(
            "rde-04",
            "The XML and CSV files",
            "MISSING_FILES XML_PARSE_ERROR SCHEMA_VALIDATION_ERROR INVALID_CSV OBJECT_HAS_MIXED_TYPES",
        )
    },
    Definition {
        adopted: &[(&HEADER_TLD, "RDE_HEADER_TLD_MISMATCH")],
        remarks: &[&MODEL_INFERRED, &MENU_AND_HEADER_DIFFER_LITERALLY],
        ..case(
            "rde-05",
            "The object types in menu and header",
            "UNEXPECTED_OBJECT_URI MISSING_OBJECT_URI MENU_AND_HEADER_URIS_DIFFER",
        )
    },
    case(
        "rde-06",
        "The counts",
        "OBJECT_COUNT_MISMATCH UNEXPECTED_OBJECT",
    ),
    Definition {
        adopted: &[
            (&DOMAIN_IDN_TABLE, "RDE_IDN_OBJECT_MISSING"),
            (&DOMAIN_HAS_INVALID_ROWS, "RDE_INVALID_CSV"),
        ],
        remarks: &[&REPOSITORY_IDS_NOT_CHECKED],
        ..case(
            "rde-07",
            "Domains",
            "DOMAIN_HAS_INVALID_NAME DOMAIN_HAS_NON_UNIQUE_NAME DOMAIN_HAS_MISSING_ROID DOMAIN_HAS_INVALID_ROID \
             DOMAIN_HAS_NON_UNIQUE_ROID DOMAIN_HAS_MISSING_STATUS DOMAIN_HAS_INVALID_STATUS DOMAIN_HAS_MISSING_REGISTRANT \
             DOMAIN_HAS_INVALID_REGISTRANT DOMAIN_HAS_MISSING_CONTACT DOMAIN_HAS_MISSING_NAMESERVER DOMAIN_HAS_MISSING_CLID \
             DOMAIN_HAS_INVALID_CLID DOMAIN_HAS_MISSING_CRDATE DOMAIN_HAS_INVALID_CRDATE DOMAIN_HAS_MISSING_EXDATE \
             DOMAIN_HAS_INVALID_EXDATE DOMAIN_OBJECT_MISSING DOMAIN_HAS_INVALID_CRRR DOMAIN_HAS_INVALID_UPRR \
             DOMAIN_HAS_INVALID_RERR DOMAIN_HAS_INVALID_ACRR DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS \
             DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES",
        )
    },
    Definition {
        adopted: &[
            (&HOST_HAS_INVALID_CRRR, "RDE_HOST_HAS_INVALID_CLID"),
            (&HOST_HAS_INVALID_UPRR, "RDE_HOST_HAS_INVALID_CLID"),
            (&HOST_HAS_INVALID_ROWS, "RDE_INVALID_CSV"),
        ],
        remarks: &[&REPOSITORY_IDS_NOT_CHECKED],
        ..case(
            "rde-08",
            "Hosts, where they are objects",
            "HOST_HAS_INVALID_NAME HOST_HAS_NON_UNIQUE_NAME HOST_HAS_MISSING_ROID HOST_HAS_INVALID_ROID HOST_HAS_NON_UNIQUE_ROID \
             HOST_HAS_MISSING_STATUS HOST_HAS_INVALID_STATUS HOST_HAS_MISSING_IP_ADDRESS HOST_HAS_INVALID_IP_ADDRESS \
             HOST_HAS_MISSING_CLID HOST_HAS_INVALID_CLID HOST_OBJECT_MISSING",
        )
    },
    Definition {
        adopted: &[
            (&CONTACT_HAS_MISSING_ROID, "RDE_CONTACT_HAS_INVALID_ROID"),
            (&CONTACT_HAS_MISSING_CLID, "RDE_CONTACT_HAS_UNKNOWN_CLID"),
            (&CONTACT_HAS_MISSING_STATUS, "RDE_INVALID_CSV"),
            (&CONTACT_HAS_MALFORMED_STATUS, "RDE_INVALID_CSV"),
            (&CONTACT_HAS_MISSING_POSTALINFO, "RDE_INVALID_CSV"),
            (&CONTACT_HAS_INVALID_ROWS, "RDE_INVALID_CSV"),
        ],
        remarks: &[&REPOSITORY_IDS_NOT_CHECKED],
        ..case(
            "rde-09",
            "Contacts, unless the data model is minimum",
            "CONTACT_HAS_NON_UNIQUE_ID CONTACT_HAS_INVALID_ROID CONTACT_HAS_NON_UNIQUE_ROID CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES \
             CONTACT_HAS_INVALID_CC CONTACT_HAS_INVALID_EMAIL CONTACT_HAS_UNKNOWN_CLID CONTACT_HAS_UNKNOWN_CRRR \
             CONTACT_HAS_UNKNOWN_UPRR CONTACT_HAS_UNKNOWN_RERR CONTACT_HAS_UNKNOWN_ACRR CONTACT_OBJECT_MISSING",
        )
    },
    Definition {
        adopted: &[
            (&SPONSOR_AMBIGUOUS, "RDE_REGISTRAR_HAS_INVALID_GURID"),
            (&REGISTRAR_HAS_INVALID_ROWS, "RDE_INVALID_CSV"),
        ],
        remarks: &[&REGISTRAR_IDS_NOT_CHECKED],
        ..case(
            "rde-10",
            "Registrars",
            "REGISTRAR_HAS_NON_UNIQUE_ID REGISTRAR_HAS_MISSING_ID REGISTRAR_HAS_INVALID_ID REGISTRAR_HAS_MISSING_NAME \
             REGISTRAR_HAS_INVALID_NAME REGISTRAR_HAS_MISSING_GURID REGISTRAR_HAS_INVALID_GURID REGISTRAR_OBJECT_MISSING",
        )
    },
    Definition {
        adopted: &[(&IDN_TABLE_HAS_NON_UNIQUE_ID, "RDE_IDN_OBJECT_INVALID")],
        remarks: &[&IDN_TABLES_NOT_CHECKED],
        ..case(
            "rde-11",
            "IDN tables, if there are any",
            "IDN_OBJECT_INVALID IDN_OBJECT_MISSING IDN_OBJECT_UNEXPECTED",
        )
    },
    Definition {
        adopted: &[
            (&NNDN_IDN_TABLE, "RDE_IDN_OBJECT_MISSING"),
            (&NNDN_HAS_INVALID_ROWS, "RDE_INVALID_CSV"),
        ],
        ..case(
            "rde-12",
            "NNDNs, if there are any",
            "NNDN_HAS_NON_UNIQUE_NAME NNDN_CONFLICTS_WITH_DOMAIN",
        )
    },
    Definition {
        remarks: &[&EXTENSIONS_NOT_CHECKED],
        ..case(
            "rde-13",
            "The EPP parameters",
            "MISSING_EPP_PARAMS_OBJECT MULTIPLE_EPP_PARAMS_OBJECTS EPP_PARAMS_UNEXPECTED_OBJURI EPP_PARAMS_MISSING_OBJURI \
             EPP_PARAMS_UNEXPECTED_EXTURI EPP_PARAMS_MISSING_EXTURI",
        )
    },
    Definition {
        adopted: &[(&POLICY_BROKEN, "RDE_POLICY_OBJECT_MISSING_OBJECTS")],
        remarks: &[&POLICY_UNSUPPORTED, &POLICY_OBJECT_MISSING_OBJECTS],
        ..case(
            "rde-14",
            "The policy, where domains are XML",
            "POLICY_OBJECT_MISSING POLICY_OBJECT_INVALID POLICY_OBJECT_MISSING_OBJECTS",
        )
    },
    case(
        "rde-15",
        "Whether fRegistrant is required, where domains are CSV",
        "ISREQUIRED_ATTRIBUTE_IS_ABSENT ISREQUIRED_ATTRIBUTE_IS_FALSE ISREQUIRED_ATTRIBUTE_IS_TRUE",
    ),
];

impl Definition {
    /// The code and severity under which this case reports a rule, if it does.
    pub fn claim(&self, rule: &'static Rule) -> Option<(&'static str, Severity)> {
        let adoption = |case: &Self| {
            case.adopted
                .iter()
                .find(|(adopted, _)| *adopted == rule)
                .map(|(_, code)| *code)
        };
        if self.remarks.contains(&rule) {
            return Some((rule.code, rule.severity));
        }
        let has_code = self
            .codes
            .split(' ')
            .any(|code| rule.code.strip_prefix("RDE_") == Some(code));
        let own =
            (has_code && CASES.iter().all(|case| adoption(case).is_none())).then_some(rule.code);
        adoption(self).or(own).map(|code| (code, Severity::Error))
    }

    /// How this case reports an error for which ICANN has no code, if it is the nearest one.
    pub fn warning(&self, rule: &'static Rule) -> Option<(&'static str, Severity)> {
        let has_no_code = CASES.iter().all(|case| case.claim(rule).is_none());
        (has_no_code && nearest_case(rule) == Some(self.id))
            .then_some((rule.code, Severity::Warning))
    }
}

pub(super) fn add(cases: &mut Cases<'_>) {
    let examination = cases.examination;
    // Only ICANN's critical errors stop its run, and those leave nothing to read anyway.
    cases.failed = None;
    let reaches: Vec<Result<Reach, Reach>> = CASES
        .iter()
        .map(|case| reach(case.id, examination))
        .collect();
    let reach_of = |id: &str| {
        let index = CASES.iter().position(|case| case.id == id)?;
        Some(&reaches[index])
    };
    let is_claimed = |rule: &'static Rule| {
        let mut all = CASES.iter().zip(&reaches);
        all.any(|(case, reach)| reach.is_ok() && case.claim(rule).is_some())
    };

    // An error that no case would show becomes a warning, so that it does not vanish.
    let mut warnings: Vec<(&'static Rule, &str)> = Vec::new();
    for rule in examination.findings.rules() {
        let is_shown = is_claimed(rule) || cases.shown.contains(&rule);
        let Some(nearest) = nearest_case(rule).filter(|_| !is_shown) else {
            continue;
        };
        match reach_of(nearest) {
            Some(Ok(_)) => warnings.push((rule, nearest)),
            // The fault that blocks the case is shown, and this one may only follow from it.
            Some(Err(Reach::Blocked(_))) => {}
            _ => warnings.push((rule, LAST_RESORT)),
        }
    }

    for (case, reach) in CASES.iter().zip(reaches) {
        let warning = |rule: &'static Rule| {
            warnings
                .contains(&(rule, case.id))
                .then_some((rule.code, Severity::Warning))
        };
        match reach {
            Ok(reach) => cases.claim(case.id, reach, |rule| case.claim(rule).or(warning(rule))),
            Err(reach) => cases.cases.push(Case::not_run(case.id, reach)),
        }
    }
}

/// How far a case got, or why it does not run at all.
fn reach(id: &str, examination: &Examination) -> Result<Reach, Reach> {
    match id {
        "rde-01" => Ok(examination.names.clone()),
        "rde-02" => Ok(examination.signatures.clone()),
        "rde-03" => Ok(examination.decryption.clone()),
        "rde-04" => Ok(examination.document.clone()),
        _ if examination.class != Class::Full => Err(Reach::Inapplicable(
            "rst2 covers full deposits only".to_owned(),
        )),
        _ => {
            let reaches = examination.objects.as_ref().map_err(Reach::clone)?;
            applies(id, reaches).map(|reach| examination.of_objects(reach))
        }
    }
}

/// How far a case on objects got, or why it does not run at all.
fn applies(id: &str, reaches: &Reaches) -> Result<Reach, Reach> {
    let profile = reaches
        .rst2
        .ok_or_else(|| Reach::Blocked("the deposit is not a full one".to_owned()))?;
    let reason = match id {
        "rde-06" => return Ok(reaches.counts.clone()),
        "rde-08" if profile.host_model == HostModel::Attributes => "the host model is attributes",
        "rde-09" if profile.data_model == DataModel::Minimum => "the data model is minimum",
        "rde-11" if !profile.has_idn_tables => {
            "the deposit has no IDN table, and no --idn-table names one"
        }
        "rde-12" if !profile.has_nndns => "the deposit has no NNDN",
        "rde-14" if !profile.has_xml_domains => "the domains are all in the CSV model",
        "rde-14" if matches!(reaches.policy, Reach::Unable(_)) => {
            return Ok(reaches.policy.clone());
        }
        "rde-15" if !profile.has_csv_domains => "the domains are all in the XML model",
        "rde-07" | "rde-08" | "rde-09" => return Ok(reaches.references.clone()),
        _ => return Ok(Reach::Done),
    };
    Err(Reach::Inapplicable(reason.to_owned()))
}
