//! Adds the notifications that are due to the agent's folder, and takes none back.

use super::doubts;
use super::judged::Judged;
use super::last_full::LastFull;
use crate::Error;
use crate::escrow::cases::NOTIFICATION;
use crate::escrow::config::Notifying;
use crate::escrow::config::tld_config::TldConfig;
use crate::escrow::deposit::archive::Archive;
use crate::escrow::deposit::clock::Clock;
use crate::escrow::interfaces;
use crate::escrow::interfaces::notice::Notice;
use crate::escrow::interfaces::notification::{Notification, Status};
use crate::escrow::interfaces::records::Records;
use crate::escrow::interfaces::report::RdeReport;
use crate::report::Reported::In;
use crate::report::{
    AddedNotification, Coverage, DayStatus, Detail, Findings, Rule, Run, Severity, Verdict,
};

use crate::xml::Schema;

pub(super) static RULES: &[&Rule] = &[&NOTIFICATION_DIFFERS];

static NOTIFICATION_DIFFERS: Rule = Rule {
    code: "RDE_NOTIFICATION_DIFFERS",
    severity: Severity::Warning,
    statement: "Today's verdict on a deposit matches the notification that was written for it earlier. A notification is never rewritten.",
    source: "Registry Agreement, Specification 2",
    remedy: "Find out whether the files, the keys or the options have changed. To get a new notification, remove the old one.",
    cases: &[In(&NOTIFICATION)],
};

/// What the notifications of one run came to.
#[derive(Default)]
pub(super) struct Notified {
    pub added: Vec<AddedNotification>,
    /// A sentence for each deposit that gets none, and for each notification that needs a look.
    pub remarks: Vec<String>,
}

/// All that a run has judged.
pub(super) struct Verdicts<'a> {
    pub reported: &'a mut [Judged],
    /// The deposits before the window on which its chains rest.
    pub earlier: &'a [Judged],
    pub schedules: &'a mut [Run],
    /// The registry's report that the user gave, if it is valid.
    pub given_report: Option<&'a RdeReport>,
}

pub(super) fn notify(
    verdicts: Verdicts<'_>,
    archive: &Archive,
    notifying: &Notifying,
    tld_config: &TldConfig,
) -> Result<Notified, Error> {
    let records = Records::open(&notifying.folder)?;
    let mut last_full = LastFull::new(&archive.earlier, &records, tld_config);
    for judged in verdicts.earlier.iter().chain(&*verdicts.reported) {
        last_full.note(judged);
    }
    let mut notifier = Notifier {
        agent: &notifying.agent,
        archive,
        records: &records,
        last_full,
        schema: interfaces::schema()?,
        // ICANN goes by its own clock, whatever day the deposits were judged on.
        clock: Clock::new(None),
        tld_config,
        notified: Notified::default(),
    };
    for judged in verdicts.reported {
        notifier.notify_deposit(judged, verdicts.given_report)?;
    }
    for schedule in verdicts.schedules {
        notifier.notify_missing_days(schedule)?;
    }
    Ok(notifier.notified)
}

struct Notifier<'a> {
    agent: &'a str,
    archive: &'a Archive,
    records: &'a Records,
    last_full: LastFull<'a>,
    schema: Schema,
    clock: Clock,
    tld_config: &'a TldConfig,
    notified: Notified,
}

impl Notifier<'_> {
    fn notify_deposit(
        &mut self,
        judged: &mut Judged,
        given_report: Option<&RdeReport>,
    ) -> Result<(), Error> {
        let subject = judged.deposit.subject.clone();
        if judged.is_spare && judged.deposit.is_sealed() {
            let path = judged.deposit.path().display();
            self.remark(format!(
                "{path} gets no notification: another deposit of that name is used"
            ));
            return Ok(());
        }
        if !self.records.has(&subject) || !judged.deposit.is_sealed() {
            let notice = Notice {
                deposit: &judged.deposit,
                examination: &judged.examination,
                run: &judged.run,
                given_report: given_report.filter(|_| judged.examination.report.is_some()),
            };
            let setup = self.tld_config.setup(judged.tld.as_deref());
            let mut notification = notice.notification(&self.schema, self.clock);
            if notification.is_ok()
                && let Some(doubt) = doubts::about_failure(judged, self.archive, setup)
            {
                notification = Err(doubt);
            }
            match notification {
                Ok(notification) if self.add(&subject, &notification)? => return Ok(()),
                // Another run has just written it.
                Ok(_) => {}
                Err(reason) => {
                    self.remark(format!("{subject} gets no notification: {reason}"));
                    return Ok(());
                }
            }
        }
        self.compare_with_record(judged);
        Ok(())
    }

    fn compare_with_record(&self, judged: &mut Judged) {
        let (status, today) = match judged.run.verdict {
            _ if judged.examination.is_envelope_only => return,
            Verdict::Pass => (Status::Passed, "passes"),
            Verdict::Fail => (Status::Failed, "fails"),
            Verdict::Incomplete => return,
        };
        let subject = &judged.deposit.subject;
        let record = match self.records.status_of(subject) {
            Some(recorded) if recorded == status => return,
            Some(recorded) => format!("is a {}", recorded.code()),
            None => "cannot be read".to_owned(),
        };
        let message = format!("the deposit {today} today, but its notification {record}");
        let file = self.records.path_of(subject).display().to_string();
        warn(&mut judged.run, [Detail::new(message).file(file)]);
    }

    fn notify_missing_days(&mut self, schedule: &mut Run) -> Result<(), Error> {
        let tld = schedule.subject.clone();
        let missing = schedule
            .days
            .iter()
            .filter(|day| day.status == DayStatus::Missing);
        let mut vanished: Vec<Detail> = Vec::new();
        for date in missing.map(|day| day.date) {
            let name = Records::name_of_missing(&tld, date);
            if let Some(file) = self.records.any_of_deposit(&tld, date) {
                let message =
                    format!("the deposit for {date} has a notification, but is not in the archive");
                vanished.push(Detail::new(message).file(file.display().to_string()));
            } else if self.records.has(&name) {
                continue;
            } else if let Some(reason) = doubts::about_missing(date, self.archive, self.clock) {
                self.remark(format!("{tld} gets no DRFN for {date}: {reason}"));
            } else {
                self.add(&name, &Notification::not_received(&tld, date))?;
            }
        }
        warn(schedule, vanished);
        Ok(())
    }

    /// Writes a notification, unless one of that name is there. Returns whether it has been dealt with.
    fn add(&mut self, name: &str, notification: &Notification<'_>) -> Result<bool, Error> {
        let last_full = self.last_full.up_to(notification.tld, notification.date);
        // That search may have been cut short, by GnuPG or by an interruption.
        let setup = self.tld_config.setup(None);
        setup.check_gnupg()?;
        if setup.progress().is_cancelled() {
            return Ok(true);
        }
        let document = notification.document(self.agent, last_full, self.clock);
        if !self.records.add(name, &document)? {
            return Ok(false);
        }
        self.notified.added.push(AddedNotification {
            file: self.records.path_of(name).display().to_string(),
            status: notification.status.code(),
            tld: notification.tld.to_owned(),
            date: notification.date,
        });
        for remark in notification.remarks() {
            self.remark(format!("{name}: {remark}"));
        }
        Ok(true)
    }

    fn remark(&mut self, remark: String) {
        self.notified.remarks.push(remark);
    }
}

/// Adds the case `Notification` to a run, if there is anything to warn of.
fn warn(run: &mut Run, details: impl IntoIterator<Item = Detail>) {
    let mut findings = Findings::new(u64::MAX);
    for detail in details {
        findings.add_with(&NOTIFICATION_DIFFERS, || detail);
    }
    if findings.any(|_| true) {
        let case = findings.case(NOTIFICATION.id, Coverage::Done, |rule| Some(rule.label()));
        run.cases.push(case);
    }
}
