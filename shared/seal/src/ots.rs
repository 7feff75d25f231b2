//! OpenTimestamps proofs: a tree of operations from a digest to what attests it.

use alloy_primitives::keccak256;
use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use ripemd::{Digest as _, Ripemd160};
use rubrica_evidence::canonical::Digest;

const MAGIC: &[u8] = b"\x00OpenTimestamps\x00\x00Proof\x00\xbf\x89\xe2\xe8\x84\xe8\x92\x94\x01";
const PENDING: [u8; 8] = *b"\x83\xdf\xe3\x0d\x2e\xf9\x0c\x8e";
const BITCOIN: [u8; 8] = *b"\x05\x88\x96\x0d\x73\xd7\x19\x01";
const SHA256: u8 = 0x08;
const APPEND: u8 = 0xf0;
const PREPEND: u8 = 0xf1;
const FORK: u8 = 0xff;
const ATTESTATION: u8 = 0x00;
/// The reference client's limits.
const MAX_DEPTH: usize = 255;
const MAX_MESSAGE: usize = 4096;
pub const MAX_BYTES: usize = 64 * 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("not an OpenTimestamps proof of a SHA-256")]
pub struct Malformed;

#[derive(Debug, Clone, PartialEq, Eq)]
enum Branch {
    Attestation { tag: [u8; 8], payload: Vec<u8> },
    Operation { tag: u8, argument: Vec<u8>, then: Vec<Branch> },
}

/// What one end of the tree says of the message there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Attestation {
    /// This calendar will have more at `/timestamp/{commitment}`.
    Pending {
        calendar: String,
        commitment: Vec<u8>,
    },
    /// The message is that block's Merkle root. Only a Bitcoin node can confirm it.
    Bitcoin {
        height: u64,
    },
    Unknown,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proof {
    pub digest: Digest,
    branches: Vec<Branch>,
}

struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn number(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?.try_into().ok()?;
        self.take(length)
    }

    fn branches(&mut self, message: &[u8], depth: usize) -> Option<Vec<Branch>> {
        let mut branches = Vec::new();
        loop {
            let first = self.byte().filter(|_| depth < MAX_DEPTH)?;
            branches.push(match if first == FORK { self.byte()? } else { first } {
                ATTESTATION => {
                    Branch::Attestation { tag: self.take(8)?.try_into().ok()?, payload: self.bytes()?.to_vec() }
                }
                tag => {
                    let argument = if matches!(tag, APPEND | PREPEND) {
                        self.bytes().filter(|it| !it.is_empty())?.to_vec()
                    } else {
                        Vec::new()
                    };
                    let then = self.branches(&apply(tag, &argument, message)?, depth + 1)?;
                    Branch::Operation { tag, argument, then }
                }
            });
            if first != FORK {
                return Some(branches);
            }
        }
    }

    fn tree(mut self, message: &[u8], depth: usize) -> Result<Vec<Branch>, Malformed> {
        let small = self.0.len() <= MAX_BYTES;
        small.then(|| self.branches(message, depth)).flatten().filter(|_| self.0.is_empty()).ok_or(Malformed)
    }
}

fn apply(tag: u8, argument: &[u8], message: &[u8]) -> Option<Vec<u8>> {
    let result = match tag {
        APPEND => [message, argument].concat(),
        PREPEND => [argument, message].concat(),
        0xf2 => message.iter().rev().copied().collect(),
        0xf3 => alloy_primitives::hex::encode(message).into(),
        0x02 => digest(&SHA1_FOR_LEGACY_USE_ONLY, message).as_ref().to_vec(),
        0x03 => Ripemd160::digest(message).to_vec(),
        SHA256 => crate::sha256([message]).0.to_vec(),
        0x67 => keccak256(message).to_vec(),
        _ => return None,
    };
    (result.len() <= MAX_MESSAGE).then_some(result)
}

fn write_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    let mut length = bytes.len();
    while length >= 0x80 {
        out.push(length as u8 | 0x80);
        length >>= 7;
    }
    out.push(length as u8);
    out.extend(bytes);
}

fn write(out: &mut Vec<u8>, branches: &[Branch]) {
    for (index, branch) in branches.iter().enumerate() {
        out.extend((index + 1 < branches.len()).then_some(FORK));
        match branch {
            Branch::Attestation { tag, payload } => {
                out.push(ATTESTATION);
                out.extend(tag);
                write_bytes(out, payload);
            }
            Branch::Operation { tag, argument, then } => {
                out.push(*tag);
                if !argument.is_empty() {
                    write_bytes(out, argument);
                }
                write(out, then);
            }
        }
    }
}

/// Calls `visit` with each node's branches, message and depth, the deepest first.
fn walk(
    branches: &mut Vec<Branch>,
    message: &[u8],
    depth: usize,
    visit: &mut impl FnMut(&mut Vec<Branch>, &[u8], usize),
) {
    for branch in branches.iter_mut() {
        if let Branch::Operation { tag, argument, then } = branch
            && let Some(next) = apply(*tag, argument, message)
        {
            walk(then, &next, depth + 1, visit);
        }
    }
    visit(branches, message, depth);
}

/// Readers that index a node by its operation would keep only one of two alike.
fn merge(branches: &mut Vec<Branch>, more: Vec<Branch>) {
    for new in more {
        let twin = branches.iter_mut().find(|old| match (&**old, &new) {
            (Branch::Operation { tag, argument, .. }, Branch::Operation { tag: same, argument: too, .. }) => {
                (tag, argument) == (same, too)
            }
            (old, new) => old == new,
        });
        match (twin, new) {
            (Some(Branch::Operation { then, .. }), Branch::Operation { then: rest, .. }) => merge(then, rest),
            (Some(_), _) => {}
            (None, new) => branches.push(new),
        }
    }
}

impl Proof {
    /// A proof with no attestation yet, and the commitment to hand to calendars. The salt hides the digest from them.
    pub fn begin(digest: Digest) -> (Self, Vec<u8>) {
        let argument = rand::random::<[u8; 16]>().to_vec();
        let commitment = crate::sha256([digest.0.as_slice(), &argument]).0.to_vec();
        let then = vec![Branch::Operation { tag: SHA256, argument: Vec::new(), then: Vec::new() }];
        (Self { digest, branches: vec![Branch::Operation { tag: APPEND, argument, then }] }, commitment)
    }

    pub fn read(file: &[u8]) -> Result<Self, Malformed> {
        let rest = file.strip_prefix(MAGIC).and_then(|rest| rest.strip_prefix(&[SHA256]));
        let (digest, tree) = rest.and_then(<[u8]>::split_first_chunk::<32>).ok_or(Malformed)?;
        Ok(Self { digest: Digest(digest.into()), branches: Input(tree).tree(digest, 0)? })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = [MAGIC, &[SHA256], self.digest.0.as_slice()].concat();
        write(&mut out, &self.branches);
        out
    }

    /// Adds a calendar's answer about `commitment`.
    pub fn extend(&mut self, commitment: &[u8], answer: &[u8]) -> Result<(), Malformed> {
        let (mut result, room) = (Err(Malformed), self.to_bytes().len() + answer.len() < MAX_BYTES);
        walk(&mut self.branches, self.digest.0.as_slice(), 0, &mut |branches, message, depth| {
            if message == commitment && room && result.is_err() {
                result = Input(answer).tree(message, depth).map(|more| merge(branches, more));
            }
        });
        result
    }

    pub fn attestations(&self) -> Vec<Attestation> {
        let mut found = Vec::new();
        walk(&mut self.branches.clone(), self.digest.0.as_slice(), 0, &mut |branches, message, _| {
            for branch in branches {
                let Branch::Attestation { tag, payload } = branch else { continue };
                let pending = |uri: &[u8]| {
                    Some(Attestation::Pending {
                        calendar: str::from_utf8(uri).ok()?.into(),
                        commitment: message.into(),
                    })
                };
                let known = match *tag {
                    PENDING => Input(payload).bytes().and_then(pending),
                    BITCOIN => Input(payload).number().map(|height| Attestation::Bitcoin { height }),
                    _ => None,
                };
                found.push(known.unwrap_or(Attestation::Unknown));
            }
        });
        found
    }

    /// The earliest block that it reaches.
    pub fn bitcoin_height(&self) -> Option<u64> {
        self.attestations()
            .iter()
            .filter_map(|it| if let Attestation::Bitcoin { height } = it { Some(*height) } else { None })
            .min()
    }
}
