//! Patterns with wildcards: in bytes against `regex` and Vectorscan, and in a parser's tokens.

use fastrand::Rng;
use regex::bytes::RegexBuilder;
use stream_matcher::{Class, ClassMatcher};

use crate::engines::replace;
use crate::inputs::{Inputs, LEN, planted_in_turn};
use crate::race::{Engine, Tally, engine};
use crate::table::{BUFFER, Report, chunked_heading, row};

fn scan<'a, T: Eq + PartialEq<U> + 'a, U>(
    built: ClassMatcher<T>,
    input: &'a [U],
    chunk: usize,
) -> Engine<'a> {
    engine("scan", move || {
        let (mut matcher, mut tally) = (built.clone(), Tally::default());
        input.chunks(chunk).for_each(|chunk| matcher.scan(chunk).for_each(|m| tally.add(m.end())));
        tally
    })
}

/// Each expression has one length, so `regex` finds what we do without overlaps.
fn race(label: &str, expressions: &[String], input: &[u8]) -> Vec<f64> {
    let ours = ClassMatcher::from_regex(expressions).unwrap();
    let regex = &RegexBuilder::new(&expressions.join("|"))
        .unicode(false)
        .dfa_size_limit(1 << 30)
        .build()
        .unwrap();
    #[cfg(feature = "vectorscan")]
    let database = crate::vectorscan::Database::of_expressions(expressions);
    row(label, input.len(), &[BUFFER], |chunk| {
        let whole = engine("regex", move || {
            let mut tally = Tally::default();
            regex.find_iter(input).for_each(|found| tally.add(found.end() as u64));
            tally
        });
        vec![
            scan(ours.clone(), input, chunk),
            whole.agreeing_with(replace(ours.clone(), input, chunk)),
            #[cfg(feature = "vectorscan")]
            database.stream(input, chunk),
        ]
    })
}

/// `count` samples, in which each `#` of `form` is a digit, each `%` a hex digit and each `@` a
/// letter or digit.
fn samples(form: &str, count: usize, rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut fill = |c| match c {
        '#' => rng.digit(10),
        '%' => rng.digit(16),
        '@' => rng.alphanumeric(),
        _ => c,
    };
    (0..count).map(|_| String::from_iter(form.chars().map(&mut fill)).into()).collect()
}

/// The prefixes of the keys that many services issue.
pub const KEY_PREFIXES: &str = "ghp_ gho_ ghu_ ghs_ ghr_ github_pat_ glpat- glptt- gldt- glrt- AKIA ASIA AIza ya29_ \
    xoxb- xoxp- xoxa- xapp- sk_live_ sk_test_ rk_live_ pk_live_ whsec_ sq0atp- sq0csp- shpat_ shpca_ shppa_ \
    shpss_ npm_ pypi- rubygems_ dop_v1_ doo_v1_ dor_v1_ hf_ sk-ant- sk-proj- gsk_ r8_ pplx- lin_api_ \
    PMAK- NRAK- dapi pul- pscale_tkn_ tfp_ xkeysib- glsa_ glc_ hvs_ sntrys_ figd_ ntn_ sbp_";

pub fn bytes(inputs: &Inputs, report: &mut Report) {
    chunked_heading("Classes of bytes", &[BUFFER]);
    let (mut rng, mut ratios) = (Rng::with_seed(20), Vec::new());
    let (prose, html) = (&inputs.prose[..LEN / 4], &inputs.markup[..LEN / 4]);
    let hex = |count| "%".repeat(count);
    let uuid = [8, 4, 4, 4, 12];
    for (name, expression, form, gap) in [
        (
            "time stamps",
            r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d".into(),
            "####-##-##T##:##:##".into(),
            2000,
        ),
        ("time stamps on every line", r"\n\d{4}-\d\d-\d\d ".into(), "\n####-##-## ".into(), 100),
        (
            "UUIDs",
            uuid.map(|n| format!("[0-9a-f]{{{n}}}")).join("-"),
            uuid.map(hex).join("-"),
            2000,
        ),
        (
            "card numbers",
            r"\d{4}[ -]\d{4}[ -]\d{4}[ -]\d{4}".into(),
            "#### #### #### ####".into(),
            20_000,
        ),
        (
            "one kind of key",
            "ghp_[A-Za-z0-9]{36}".into(),
            format!("ghp_{}", "@".repeat(36)),
            20_000,
        ),
    ] {
        let planted = samples(&form, 100, &mut rng);
        for (text, input) in [("prose", prose), ("HTML", html)] {
            let expressions = std::slice::from_ref(&expression);
            ratios.extend(race(
                &format!("{name} in {text}"),
                expressions,
                &planted_in_turn(input, &planted, gap),
            ));
        }
    }

    let kinds = Vec::from_iter(KEY_PREFIXES.split(' ').map(|prefix| (prefix, rng.usize(20..48))));
    let expressions =
        Vec::from_iter(kinds.iter().map(|(prefix, len)| format!("{prefix}[A-Za-z0-9]{{{len}}}")));
    let keys = kinds
        .iter()
        .flat_map(|(prefix, len)| samples(&format!("{prefix}{}", "@".repeat(*len)), 1, &mut rng));
    let keys = Vec::from_iter(keys);
    for (text, input) in [("prose", prose), ("HTML", html)] {
        let label = format!("{} kinds of key in {text}", kinds.len());
        ratios.extend(race(&label, &expressions, &planted_in_turn(input, &keys, 20_000)));
    }

    for signature in [
        "48 8B ?? ?? 89",
        "E8 ?? ?? ?? ?? 85 C0 74",
        "48 8D 3D ?? ?? ?? ?? E8",
        "55 48 89 E5 41 ?? 41 ?? 53",
    ] {
        let byte = |hex| if hex == "??" { r"[\x00-\xFF]".into() } else { format!(r"\x{hex}") };
        ratios.extend(race(
            signature,
            &[signature.split(' ').map(byte).collect()],
            &inputs.machine_code,
        ));
    }

    // Common primers for the gene of 16S ribosomal RNA.
    for (name, primer) in [
        ("27F", "AGAGTTTGATCMTGGCTCAG"),
        ("341F", "CCTACGGGNGGCWGCAG"),
        ("806R", "GGACTACNVGGGTWTCTAAT"),
    ] {
        let codes = [("M", "[AC]"), ("W", "[AT]"), ("V", "[ACG]"), ("N", "[ACGT]")];
        let expression =
            codes.iter().fold(primer.to_owned(), |all, (code, bases)| all.replace(code, bases));
        ratios.extend(race(&format!("primer {name}"), &[expression], &inputs.genome[..LEN / 2]));
    }
    report.add(
        "Time stamps, UUIDs, keys, signatures and primers",
        "Vectorscan, or `regex` on the whole input",
        ratios,
    );
}

/// Input on which every position is alive, and a match ends at nearly every byte.
pub fn merging(_: &Inputs, report: &mut Report) {
    chunked_heading("Merging classes through `Replace`", &[BUFFER]);
    let mut rng = Rng::with_seed(22);
    let base64 = samples(&format!("{}\n", "@".repeat(76)), 2000, &mut rng).concat();
    let races = [
        ("[A-Za-z0-9+/]{40}", &base64),
        ("[A-Za-z0-9+/]{40,200}", &base64),
        ("(?:ab){20}", &b"ab".repeat(1 << 16)),
        (".{6000}", &vec![b'a'; 1 << 16]),
    ];
    let ratios = races.into_iter().flat_map(|(expression, input)| {
        let plain = ClassMatcher::from_regex([expression]).unwrap();
        row(&format!("`{expression}`"), input.len(), &[BUFFER], |chunk| {
            let with = |matcher: ClassMatcher<u8>| {
                replace(matcher.clone(), input, chunk).agreeing_with(replace(matcher, input, 999))
            };
            vec![with(plain.clone().merging()), with(plain.clone())]
        })
    });
    report.add(
        "Merging classes that match at every byte",
        "our own default rule",
        ratios.collect(),
    );
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Name(&'a str),
    Number,
    Mark(char),
}

#[derive(PartialEq, Eq)]
enum Want {
    AnyName,
    Exactly(Token<'static>),
}

impl PartialEq<Token<'_>> for Want {
    fn eq(&self, token: &Token<'_>) -> bool {
        match self {
            Self::AnyName => matches!(token, Token::Name(_)),
            Self::Exactly(wanted) => wanted == token,
        }
    }
}

fn lex(text: &str) -> Vec<Token<'_>> {
    let token = regex::Regex::new(r"[A-Za-z_][A-Za-z_0-9]*|[0-9]+|[!-~]").unwrap();
    let tokens =
        token.find_iter(text).map(|found| match char::from(found.as_str().as_bytes()[0]) {
            '0'..='9' => Token::Number,
            'A'..='Z' | 'a'..='z' | '_' => Token::Name(found.as_str()),
            mark => Token::Mark(mark),
        });
    tokens.collect()
}

pub fn parser_tokens(inputs: &Inputs, report: &mut Report) {
    use Token::{Mark, Name};
    const CHUNK: &[usize] = &[1460];
    chunked_heading("Wildcards in a parser's tokens", CHUNK);
    let text = String::from_utf8_lossy(&inputs.markup[..LEN / 4]);
    let (tokens, mut ratios) = (&lex(&text), Vec::new());
    macro_rules! race {
        (@want _) => { Want::AnyName };
        (@want $kind:ident($value:literal)) => { Want::Exactly($kind($value)) };
        (@pattern _) => { Name(_) };
        (@pattern $kind:ident($value:literal)) => { $kind($value) };
        ($label:literal: $([$($token:tt)*])*) => {
            let classes = [$(Class::from(race!(@want $($token)*))),*];
            let (len, ours) = (classes.len(), ClassMatcher::new([classes]).unwrap());
            ratios.extend(row($label, tokens.len(), CHUNK, |chunk| {
                let windows = engine("windows", move || {
                    let mut tally = Tally::default();
                    for (window, end) in tokens.windows(len).zip(len as u64..) {
                        if let [$(race!(@pattern $($token)*)),*] = window {
                            tally.add(end);
                        }
                    }
                    tally
                });
                vec![scan(ours.clone(), tokens, chunk), windows]
            }));
        };
    }
    race!("`_ . _ ( )`": [_] [Mark('.')] [_] [Mark('(')] [Mark(')')]);
    race!("`_ . html #`": [_] [Mark('.')] [Name("html")] [Mark('#')]);
    race!("`< _ id =`": [Mark('<')] [_] [Name("id")] [Mark('=')]);
    race!("`asyncio . _`": [Name("asyncio")] [Mark('.')] [_]);
    report.add("Wildcards in a parser's tokens", "`windows` and a slice pattern", ratios);
}
