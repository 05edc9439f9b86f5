//! Small things that know no deposit and no frame: limits, settings, files, wording and threads.

pub(crate) mod bytes;
pub(crate) mod country;
pub(crate) mod email;
pub(crate) mod epp_namespaces;
pub(crate) mod error;
pub(crate) mod excerpt;
pub(crate) mod filling;
pub(crate) mod iana_lists;
pub(crate) mod limits;
pub(crate) mod outfile;
pub(crate) mod parallel;
pub(crate) mod progress;
pub(crate) mod settings;
pub(crate) mod userfile;
pub(crate) mod usual_time;
pub(crate) mod words;
mod yaml;
