//! Where a webhook may point. A company chooses the address, so it must not lead into the deployment's own network.

use std::{net::IpAddr, str::FromStr};

use rubrica_evidence::Invalid;
use url::{Host, Url};

const MAX_URL_CHARACTERS: usize = 2000;

/// IANA's special-purpose IPv4 blocks, and multicast, with the lengths of their prefixes.
const SPECIAL_V4: [([u8; 4], u32); 14] = [
    ([0, 0, 0, 0], 8),
    ([10, 0, 0, 0], 8),
    ([100, 64, 0, 0], 10),
    ([127, 0, 0, 0], 8),
    ([169, 254, 0, 0], 16),
    ([172, 16, 0, 0], 12),
    ([192, 0, 0, 0], 24),
    ([192, 0, 2, 0], 24),
    ([192, 88, 99, 0], 24),
    ([192, 168, 0, 0], 16),
    ([198, 18, 0, 0], 15),
    ([198, 51, 100, 0], 24),
    ([203, 0, 113, 0], 24),
    ([224, 0, 0, 0], 3),
];
/// Within global unicast: Teredo and other protocols' blocks, 6to4 and documentation, by their first 32 bits.
const SPECIAL_V6: [(u32, u32); 4] = [(0x2001_0000, 23), (0x2001_0db8, 32), (0x2002_0000, 16), (0x3fff_0000, 20)];
const GLOBAL_UNICAST: (u32, u32) = (0x2000_0000, 3);

fn is_public(address: IpAddr) -> bool {
    let within = |bits: u32, (block, length): (u32, u32)| (bits ^ block) >> (32 - length) == 0;
    match address {
        IpAddr::V4(v4) => {
            !SPECIAL_V4.iter().any(|(block, length)| within(v4.to_bits(), (u32::from_be_bytes(*block), *length)))
        }
        IpAddr::V6(v6) => {
            let bits = (v6.to_bits() >> 96) as u32;
            within(bits, GLOBAL_UNICAST) && !SPECIAL_V6.iter().any(|block| within(bits, *block))
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Targets {
    pub public: bool,
    /// These alone may be plain HTTP.
    pub loopback: bool,
}

impl Default for Targets {
    fn default() -> Self {
        Self { public: true, loopback: false }
    }
}

impl FromStr for Targets {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split(',').try_fold(Self { public: false, loopback: false }, |targets, word| {
            match &*word.trim().to_ascii_lowercase() {
                "public" => Ok(Self { public: true, ..targets }),
                "loopback" => Ok(Self { loopback: true, ..targets }),
                _ => Err("must be public, loopback, or both with a comma between"),
            }
        })
    }
}

impl Targets {
    /// Whether a connection may be made to `address`.
    pub fn allow(self, address: IpAddr) -> bool {
        let address = address.to_canonical();
        (self.loopback && address.is_loopback()) || (self.public && is_public(address))
    }

    /// Judges what the text alone shows. A name's addresses are judged at each connection.
    pub fn read(self, text: &str) -> Result<Url, Invalid> {
        let mut url = Url::parse(text.trim()).map_err(|_| Invalid::WebhookUrl)?;
        url.set_fragment(None);
        let plain = url.username().is_empty() && url.password().is_none() && url.as_str().len() <= MAX_URL_CHARACTERS;
        let judge = |address: IpAddr| (self.allow(address), address.to_canonical().is_loopback());
        let (allowed, local) = match url.host().filter(|_| plain && matches!(url.scheme(), "http" | "https")) {
            None => return Err(Invalid::WebhookUrl),
            Some(Host::Ipv4(address)) => judge(address.into()),
            Some(Host::Ipv6(address)) => judge(address.into()),
            Some(Host::Domain("localhost" | "localhost.")) => (self.loopback, true),
            Some(Host::Domain(_)) => (self.public, false),
        };
        if allowed && (local || url.scheme() == "https") { Ok(url) } else { Err(Invalid::TargetNotAllowed) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_addresses_of_the_open_internet_are_public() {
        let public = "1.1.1.1 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 172.15.255.255 172.32.0.0 198.20.0.0 \
            223.255.255.255 2606:4700::1111 2001:200::1 ::ffff:1.1.1.1";
        let other = "0.0.0.0 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.1 169.254.169.254 172.16.0.0 \
            172.31.255.255 192.0.0.8 192.168.1.1 198.19.255.255 224.0.0.1 255.255.255.255 :: ::1 ::10.0.0.1 \
            ::ffff:10.0.0.1 ::ffff:127.0.0.1 64:ff9b::a00:1 2001::1 2001:db8::1 2002:a00:1:: fd00:ec2::254 fe80::1 ff02::1";
        for (addresses, expected) in [(public, true), (other, false)] {
            for address in addresses.split_whitespace() {
                assert_eq!(Targets::default().allow(address.parse().unwrap()), expected, "{address}");
            }
        }
    }

    #[test]
    fn an_address_is_judged_however_it_is_spelled() {
        let (public, local) = (Targets::default(), "loopback".parse::<Targets>().unwrap());
        assert_eq!(public.read(" HTTPS://Example.com/a?b#c\n").unwrap().as_str(), "https://example.com/a?b");
        for host in ["127.1", "0x7f000001", "2130706433", "017700000001", "[::ffff:7f00:1]", "LOCALHOST.", "①②⑦.0.0.1"]
        {
            assert_eq!(public.read(&format!("https://{host}/")), Err(Invalid::TargetNotAllowed), "{host}");
            assert!(local.read(&format!("http://{host}/")).is_ok(), "{host}");
        }
        assert_eq!(public.read("http://example.com"), Err(Invalid::TargetNotAllowed));
        for text in ["https://example.com", "https://10.0.0.1", "https://1.1.1.1"] {
            assert_eq!(local.read(text), Err(Invalid::TargetNotAllowed), "{text}");
        }
        for text in ["", "example.com", "ftp://example.com", "https://a:b@example.com", "file:///etc/hosts"] {
            assert_eq!(public.read(text), Err(Invalid::WebhookUrl), "{text}");
        }
    }
}
