//! What the rows of a sheet mean for a company. Each function notes what is wrong in the row itself, and gives `None`
//! for that row.

use std::collections::{HashMap, hash_map::Entry};

use rubrica_evidence::{
    CompanyId, Invalid, SignerRole, Timestamp, UserId, WalletAddress, fact::SigningMethod, named_enum,
};

use super::sheet::{Column, Row, folded};
use crate::{
    Locale,
    directory::{MAX_ADMINS, Member, MemberRole, Profile},
    rules::{MAX_ORDER, MAX_SIGNERS},
    text::{Email, Name},
};

named_enum!(
    /// `SKIP` is a row that repeats an earlier one, or says what is so already.
    Action, Invalid::Kind, { Add = "ADD", Update = "UPDATE", Skip = "SKIP", Error = "ERROR" }
);

const MEMBER_ROLES: &[(MemberRole, &[&str])] = &[
    (MemberRole::Admin, &["administrador", "administradora", "administrator"]),
    (MemberRole::Legal, &["juridico", "juridica"]),
    (MemberRole::Finance, &["financeiro", "financeira", "financas"]),
    (MemberRole::Investor, &["investidor", "investidora"]),
    (MemberRole::Employee, EMPLOYEE),
];
const EMPLOYEE: &[&str] =
    &["funcionario", "funcionaria", "funcionarioa", "colaborador", "colaboradora", "empregado", "empregada"];
const SIGNER_ROLES: &[(SignerRole, &[&str])] = &[
    (SignerRole::Shareholder, &["acionista", "socio", "socia"]),
    (SignerRole::Director, &["diretor", "diretora"]),
    (SignerRole::Employee, EMPLOYEE),
    (SignerRole::Witness, &["testemunha"]),
    (SignerRole::Signer, &["signatario", "signataria", "signatarioa"]),
];
const METHODS: &[(SigningMethod, &[&str])] =
    &[(SigningMethod::Wallet, &["carteira"]), (SigningMethod::Email, &["mail", "codigo", "code", "codigoporemail"])];
const LOCALES: &[(Locale, &[&str])] =
    &[(Locale::PtBr, &["pt", "portugues", "portuguese"]), (Locale::En, &["enus", "engb", "ingles", "english"])];

/// A value by its own name or by one of its other names.
fn named<T: Copy + ToString>(names: &'static [(T, &[&str])], invalid: Invalid) -> impl Fn(&str) -> Result<T, Invalid> {
    move |text| {
        let text = folded(text);
        let found = names.iter().find(|(value, others)| folded(&value.to_string()) == text || others.contains(&&*text));
        found.map(|(value, _)| *value).ok_or(invalid)
    }
}

/// Also as mail programs copy it: `Ana <ana@example.com>` and `mailto:ana@example.com`.
fn address(row: &mut Row) -> Option<String> {
    row.require(Column::Email);
    let bare = |text: &str| {
        let inside = text.strip_suffix('>').and_then(|text| text.split_once('<')).map_or(text, |(_, inside)| inside);
        inside.trim_start_matches("mailto:").parse::<Email>()
    };
    row.read(Column::Email, bare).map(String::from)
}

/// A spreadsheet may write 2 as `2,0` or `2º`.
fn order(text: &str) -> Result<u32, Invalid> {
    let whole = text
        .split_once([',', '.'])
        .filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'))
        .map_or(text, |(whole, _)| whole);
    whole
        .trim_end_matches(['º', 'ª', '°'])
        .parse()
        .ok()
        .filter(|order| (1..=MAX_ORDER).contains(order))
        .ok_or(Invalid::Order)
}

struct Directory<'a>(HashMap<&'a str, Vec<&'a Member>>);

impl<'a> Directory<'a> {
    fn of(members: &'a [Member]) -> Self {
        let mut by_address = HashMap::<_, Vec<_>>::new();
        members.iter().for_each(|member| by_address.entry(&*member.profile.email).or_default().push(member));
        Self(by_address)
    }

    fn find(&self, email: &str) -> Result<&'a Member, Invalid> {
        match self.0.get(email).map(Vec::as_slice) {
            Some([member]) => Ok(member),
            Some(_) => Err(Invalid::SeveralMembers),
            None => Err(Invalid::NotMember),
        }
    }
}

/// Whether `value` is the first under `key`. A second one that differs from it is refused.
fn is_first<K: std::hash::Hash + Eq, V: PartialEq>(
    seen: &mut HashMap<K, V>,
    key: K,
    value: V,
    row: &mut Row,
    (column, invalid): (Column, Invalid),
) -> bool {
    match seen.entry(key) {
        Entry::Vacant(place) => {
            place.insert(value);
            return true;
        }
        Entry::Occupied(first) if *first.get() != value => row.refuse(column, invalid),
        Entry::Occupied(_) => {}
    }
    false
}

#[derive(Debug, Clone)]
pub struct MemberRow<'a> {
    pub action: Action,
    pub former: Option<&'a Member>,
    pub member: Member,
}

/// Members are known by their mail address. A blank cell leaves what is there, and a new member is an employee.
pub fn members<'a>(
    rows: &mut [Row],
    company: CompanyId,
    existing: &'a [Member],
    new_id: impl Fn(&str) -> UserId,
    now: Timestamp,
) -> Vec<Option<MemberRow<'a>>> {
    let (directory, mut seen) = (Directory::of(existing), HashMap::new());
    let held = |member: &Member| Some((member.profile.subject.clone()?, member.user_id));
    let mut subjects: HashMap<_, _> = existing.iter().filter_map(held).collect();
    let read = |row: &mut Row| {
        let (name, email) = (row.optional::<Name>(Column::Name).map(String::from), address(row));
        let role = row.read(Column::Role, named(MEMBER_ROLES, Invalid::MemberRole));
        let (subject, wallet_address) =
            (row.optional::<Name>(Column::Subject).map(String::from), row.optional(Column::Wallet));
        let (locale, email) = (row.read(Column::Locale, named(LOCALES, Invalid::Locale)), email?);
        let former = match directory.find(&email) {
            Err(Invalid::NotMember) => None,
            found => Some(found.map_err(|invalid| row.refuse(Column::Email, invalid)).ok()?),
        };
        let was = former.map(|member| &member.profile);
        if was.is_none() {
            row.require(Column::Name);
        }
        let profile = Profile {
            name: name.or_else(|| was.map(|it| it.name.clone()))?,
            role: role.or(was.map(|it| it.role)).unwrap_or(MemberRole::Employee),
            locale: locale.or(was.and_then(|it| it.locale)),
            email: email.clone(),
            subject,
            wallet_address,
        };
        let member = match former {
            Some(former) => former.edited(profile),
            None => Member::new(company, new_id(&email), profile, now),
        };
        if let Some((subject, user)) = held(&member) {
            is_first(&mut subjects, subject, user, row, (Column::Subject, Invalid::SubjectTaken));
        }
        let first = is_first(&mut seen, email, member.profile.clone(), row, (Column::Email, Invalid::RepeatedRow));
        let action = match was {
            _ if !first || was == Some(&member.profile) => Action::Skip,
            Some(_) => Action::Update,
            None => Action::Add,
        };
        row.problems.is_empty().then_some(MemberRow { action, former, member })
    };
    let mut planned: Vec<_> = rows.iter_mut().map(read).collect();
    let admins = existing.iter().filter(|it| it.profile.role == MemberRole::Admin).count() as isize;
    let after = admins + planned.iter().flatten().map(MemberRow::admins_added).sum::<isize>();
    if !(1..=MAX_ADMINS as isize).contains(&after) {
        for (row, plan) in rows.iter_mut().zip(&mut planned) {
            if plan.take_if(|plan| plan.admins_added() == (after - admins).signum()).is_some() {
                row.refuse(Column::Role, Invalid::AdminCount);
            }
        }
    }
    planned
}

impl MemberRow<'_> {
    /// 1, 0 or -1.
    pub fn admins_added(&self) -> isize {
        let counts = |member: &Member| isize::from(member.profile.role == MemberRole::Admin);
        if self.action == Action::Skip { 0 } else { counts(&self.member) - self.former.map_or(0, counts) }
    }
}

/// A reader has to be a member, since they acknowledge by signing in.
pub fn readers<'a>(rows: &mut [Row], members: &'a [Member]) -> Vec<Option<(Action, &'a Member)>> {
    let (directory, mut seen) = (Directory::of(members), std::collections::HashSet::new());
    let read = |row: &mut Row| {
        let member = directory.find(&address(row)?).map_err(|invalid| row.refuse(Column::Email, invalid)).ok()?;
        row.problems.is_empty().then(|| (if seen.insert(member.user_id) { Action::Add } else { Action::Skip }, member))
    };
    rows.iter_mut().map(read).collect()
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SignerRow {
    pub name: String,
    pub email: String,
    pub role: SignerRole,
    /// The member and their wallet, or `None` for someone who signs by mail.
    pub wallet: Option<(UserId, WalletAddress)>,
    pub locale: Option<Locale>,
    pub order: Option<u32>,
}

/// Unless a row names a method, whoever has a wallet signs with it, and the others sign by mail.
pub fn signers(rows: &mut [Row], members: &[Member]) -> Vec<Option<(Action, SignerRow)>> {
    let (directory, mut seen, mut wallets) = (Directory::of(members), HashMap::new(), HashMap::new());
    let read = |row: &mut Row| {
        let (name, email) = (row.optional::<Name>(Column::Name).map(String::from), address(row));
        row.require(Column::Role);
        let (role, method) = (
            row.read(Column::Role, named(SIGNER_ROLES, Invalid::SignerRole)),
            row.read(Column::Method, named(METHODS, Invalid::Method)),
        );
        let (given, order) = (row.optional::<WalletAddress>(Column::Wallet), row.read(Column::Order, order));
        let (locale, email) = (row.read(Column::Locale, named(LOCALES, Invalid::Locale)), email?);
        let member = directory.find(&email);
        let profile = member.ok().map(|member| &member.profile);
        let known = given.or(profile.and_then(|it| it.wallet_address));
        let mut wallet = None;
        if method.map_or(known.is_some(), |method| method == SigningMethod::Wallet) {
            let user = member.map_err(|invalid| row.refuse(Column::Email, invalid)).ok()?.user_id;
            let Some(known) = known else {
                row.require(Column::Wallet);
                return None;
            };
            is_first(&mut wallets, known, user, row, (Column::Wallet, Invalid::WalletTaken));
            wallet = Some((user, known));
        } else if profile.is_none() {
            row.require(Column::Name);
        }
        let name = name.filter(|_| wallet.is_none()).or_else(|| profile.map(|it| it.name.clone()))?;
        let signer =
            SignerRow { name, email, role: role?, wallet, locale: locale.or(profile.and_then(|it| it.locale)), order };
        let first = is_first(
            &mut seen,
            (signer.email.clone(), signer.role),
            signer.clone(),
            row,
            (Column::Email, Invalid::RepeatedRow),
        );
        if seen.len() > MAX_SIGNERS {
            row.refuse(None, Invalid::Over1000Signers);
        }
        row.problems.is_empty().then_some((if first { Action::Add } else { Action::Skip }, signer))
    };
    rows.iter_mut().map(read).collect()
}
