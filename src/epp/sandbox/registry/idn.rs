//! Internationalised names, under a registry's own extension that names a script.

use super::Registry;
use super::reply::{Refusal, against_policy, refuse, required};
use super::request::Request;
use crate::epp::config::policy::Repertoire;
use crate::epp::protocol::ResultCode;

/// The start of an A-label (RFC 5890 §2.3.2.1).
pub(super) const ACE_PREFIX: &str = "xn--";

impl Registry {
    /// Returns the script that a check or a create gives for a name. An IDN must have one that the
    /// registry offers, and any other name has none.
    pub(super) fn idn_script(
        &self,
        request: &Request<'_>,
        name: &str,
    ) -> Result<Option<String>, Refusal> {
        let Some(idn) = &self.policy.idn else {
            return Ok(None);
        };
        if !name.starts_with(ACE_PREFIX) {
            return Ok(None);
        }
        let extension = request.extension(&idn.namespace);
        let script = extension.and_then(|extension| extension.value("script"));
        let script = required(script, &format!("idn:{}", request.object.local))?;
        self.repertoire(script)?;
        Ok(Some(script.to_owned()))
    }

    /// Returns the new script that an update gives, if any.
    pub(super) fn changed_script<'a>(&self, request: &Request<'a>) -> Option<&'a str> {
        let idn = self.policy.idn.as_ref()?;
        request.extension(&idn.namespace)?.value("chg/script")
    }

    /// Refuses a name whose first label the script does not allow.
    pub(super) fn check_label(&self, name: &str, script: &str) -> Result<(), Refusal> {
        let repertoire = self.repertoire(script)?;
        let letters = decode_label(name.split('.').next().unwrap_or_default())?;
        let length = letters.len();
        if let Some(maximum) = repertoire.most_characters
            && length > maximum
        {
            let reason = format!("the label has {length} characters, and the maximum is {maximum}");
            return Err(against_policy(reason));
        }
        for &letter in &letters {
            if !letter.is_ascii() && !has_letter(repertoire, letter) {
                return Err(against_policy(format!(
                    "the script {script} lacks {letter}"
                )));
            }
        }
        let variants = count_variants(repertoire, &letters);
        if let Some(maximum) = repertoire.most_variants
            && variants > maximum
        {
            let reason = format!("the label has {variants} variants, and the maximum is {maximum}");
            return Err(against_policy(reason));
        }
        Ok(())
    }

    fn repertoire(&self, script: &str) -> Result<&Repertoire, Refusal> {
        if let Some(idn) = &self.policy.idn {
            for (name, repertoire) in &idn.scripts {
                if name.eq_ignore_ascii_case(script) {
                    return Ok(repertoire);
                }
            }
        }
        Err(against_policy(format!("there is no script \"{script}\"")))
    }
}

fn decode_label(label: &str) -> Result<Vec<char>, Refusal> {
    let Some(punycode) = label.strip_prefix(ACE_PREFIX) else {
        return Ok(label.chars().collect());
    };
    idna::punycode::decode(punycode).ok_or_else(|| {
        refuse(
            ResultCode::VALUE_SYNTAX_ERROR,
            format!("{label} is not Punycode"),
        )
    })
}

/// Each entry of a repertoire is a range such as `a-z`, or else a list of letters.
fn has_letter(repertoire: &Repertoire, letter: char) -> bool {
    repertoire.letters.iter().any(|entry| {
        let characters: Vec<char> = entry.chars().collect();
        match characters[..] {
            [first, '-', last] => (first..=last).contains(&letter),
            _ => characters.contains(&letter),
        }
    })
}

/// Counts the other labels that result from replacing letters by their variants.
fn count_variants(repertoire: &Repertoire, letters: &[char]) -> u64 {
    let mut spellings: u64 = 1;
    for &letter in letters {
        if let Some(variants) = repertoire.variants.iter().find(|set| set.contains(letter)) {
            spellings = spellings.saturating_mul(variants.chars().count() as u64);
        }
    }
    spellings - 1
}
