//! Internationalised names, under a registry's own extension that names a script.

use super::reply::{Refusal, ensure, refuse, required};
use super::{Registry, Request};
use crate::epp::config::policy::Repertoire;

impl Registry {
    /// The script that a check or a create names for a name. An IDN must have one.
    pub(super) fn idn_script(
        &self,
        request: &Request<'_>,
        name: &str,
    ) -> Result<Option<String>, Refusal> {
        let Some(idn) = self
            .policy
            .idn
            .as_ref()
            .filter(|_| name.starts_with("xn--"))
        else {
            return Ok(None);
        };
        let script = required(
            request
                .extension(&idn.namespace)
                .and_then(|extension| extension.value("script")),
            &format!("idn:{}", request.object.local),
        )?;
        self.repertoire(script).map(|_| Some(script.to_owned()))
    }

    /// Refuses a name whose first label a script does not allow.
    pub(super) fn check_label(&self, name: &str, script: &str) -> Result<(), Refusal> {
        let (repertoire, label) = (
            self.repertoire(script)?,
            name.split('.').next().unwrap_or_default(),
        );
        let decoded = label
            .strip_prefix("xn--")
            .map_or(Some(label.chars().collect()), idna::punycode::decode);
        let letters: Vec<char> =
            decoded.ok_or_else(|| refuse(2005, format!("{label} is not Punycode")))?;
        if let Some(most) = repertoire.most_characters {
            ensure(
                letters.len() <= most,
                2306,
                format!(
                    "the label has {} characters, and the most is {most}",
                    letters.len()
                ),
            )?;
        }
        if let Some(letter) = letters.iter().find(|letter| {
            !letter.is_ascii()
                && !repertoire
                    .letters
                    .iter()
                    .any(|entry| holds(entry, **letter))
        }) {
            return Err(refuse(2306, format!("the script {script} lacks {letter}")));
        }
        let forms = |letter: &char| {
            repertoire
                .variants
                .iter()
                .find(|set| set.contains(*letter))
                .map_or(1, |set| set.chars().count() as u64)
        };
        let (variants, most) = (
            letters.iter().map(forms).fold(1, u64::saturating_mul) - 1,
            repertoire.most_variants.unwrap_or(u64::MAX),
        );
        ensure(
            variants <= most,
            2306,
            format!("the label has {variants} variants, and the most is {most}"),
        )
    }

    fn repertoire(&self, script: &str) -> Result<&Repertoire, Refusal> {
        let found = self
            .policy
            .idn
            .iter()
            .flat_map(|idn| &idn.scripts)
            .find(|(name, _)| name.eq_ignore_ascii_case(script));
        found
            .map(|(_, repertoire)| repertoire)
            .ok_or_else(|| refuse(2306, format!("there is no script \"{script}\"")))
    }
}

fn holds(entry: &str, letter: char) -> bool {
    match entry.chars().collect::<Vec<char>>()[..] {
        [first, '-', last] => (first..=last).contains(&letter),
        _ => entry.contains(letter),
    }
}
