//! What each mail says, in pt-BR and English, and its way through SES.

mod feedback;
mod letter;
mod ses;
mod words;

pub use feedback::{Feedback, Outcome};
pub use letter::{Letter, Mail, News};
pub use ses::{Mailer, SendError, Tracking};
pub use words::role_name;
