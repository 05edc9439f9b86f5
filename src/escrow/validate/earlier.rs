//! What a daily run needs of the deposits before its window.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::Deposit;
use crate::escrow::deposit::archive::Earlier;
use crate::escrow::deposit::name::DepositType;

/// The first days of a TLD in the window on which it has each sort of deposit.
#[derive(Default)]
struct FirstDays {
    full: Option<NaiveDate>,
    changes: Option<NaiveDate>,
}

/// The earlier deposits on which a chain in the window rests.
pub(super) fn chain_bases(
    in_window: &[Deposit],
    earlier: &Earlier,
    tld_config: &TldConfig,
) -> Vec<Deposit> {
    let counts = |deposit: &Deposit| {
        deposit.is_sealed() || !tld_config.setup(deposit.name.tld.as_deref()).expects_seal()
    };
    let mut by_tld: BTreeMap<&str, FirstDays> = BTreeMap::new();
    for deposit in in_window.iter().filter(|deposit| counts(deposit)) {
        let (Some(tld), Some(date)) = (&deposit.name.tld, deposit.name.date) else {
            continue;
        };
        let first_days = by_tld.entry(tld).or_default();
        let first = match deposit.name.deposit_type {
            Some(DepositType::Full) => &mut first_days.full,
            Some(DepositType::Diff | DepositType::Incr) => &mut first_days.changes,
            Some(DepositType::Thin) | None => continue,
        };
        *first = Some(first.map_or(date, |first| first.min(date)));
    }

    let mut bases: Vec<Deposit> = Vec::new();
    for (tld, first_days) in by_tld {
        // On a day with both, the differential deposit may be the end of the earlier chain.
        if let Some(changes) = first_days.changes
            && first_days.full.is_none_or(|full| changes <= full)
        {
            bases.extend(back_to_last_full(earlier, tld, counts));
        }
    }
    bases
}

/// A TLD's deposits from its last full one before the window on. Without that one, the rest are no use.
fn back_to_last_full(
    earlier: &Earlier,
    tld: &str,
    counts: impl Fn(&Deposit) -> bool,
) -> Vec<Deposit> {
    let mut deposits: Vec<Deposit> = Vec::new();
    for mut of_day in earlier.days_backwards(tld) {
        of_day.retain(|deposit| {
            counts(deposit)
                && deposit.name.is_conventional()
                && deposit.claimed_type() != DepositType::Thin
        });
        let has_full = of_day
            .iter()
            .any(|deposit| deposit.claimed_type() == DepositType::Full);
        deposits.append(&mut of_day);
        if has_full {
            return deposits;
        }
    }
    Vec::new()
}
