// These parts of the example are also run directly, as a pipe cannot be made to cut its input.
#[path = "../../examples/mask/encoded.rs"]
mod encoded;
#[path = "../../examples/mask/lookout.rs"]
mod lookout;

use std::io::{Read, Write};
use std::time::Duration;

use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD};
use stream_matcher::{MultiMatcher, io::Replace};

use self::lookout::Lookout;
use crate::program::{Running, as_people_save, assert_refused, example, file, gzip, run, utf16};

fn mask(secrets: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> Result<String, String> {
    run(example("mask").arg(file(secrets).path()), input.as_ref())
}

#[test]
fn no_secret_slips_through_however_the_list_was_saved() {
    for list in as_people_save("red7\n\n \n 7blué\t\n\u{feff}key\nkeyring\n") {
        assert_eq!(mask(list, "(red7blué) keyring key ke").unwrap(), "(***) *** *** ke");
    }
}

#[test]
fn case_and_whole_words_are_asked_for_as_of_grep() {
    let (names, input) = (file("ed\némile\nпароль\n"), "Ed's medal, ÉMILE, Пароль, ed");
    for (flags, expected) in [
        (&["-i"][..], "***'s m***al, ***, ***, ***"),
        (&["-w"], "Ed's medal, ÉMILE, Пароль, ***"),
        (&["-iw"], "***'s medal, ***, ***, ***"),
        (&["--ignore-case", "--word-regexp"], "***'s medal, ***, ***, ***"),
    ] {
        let output = run(example("mask").args(flags).arg(names.path()), input.as_bytes());
        assert_eq!(output.unwrap(), expected, "{flags:?}");
    }
}

#[test]
fn colour_codes_hide_no_secret_and_stay_whole() {
    for (secret, flags, input, expected) in [
        ("hunter2", &[][..], "hun␛[01;31m␛[Kter␛[m␛[K2", "***␛[01;31m␛[K␛[m␛[K"),
        ("Alice", &["-w"], "␛[31mAlice␛[0m", "␛[31m***␛[0m"),
        ("hunter2", &[], "hun␛[0mgry", "hun␛[0mgry"),
        ("31", &["-w"], "␛[31m31", "␛[31m***"),
        ("hunter2", &[], "␛]8;;http://a/hunter2␛\\", "␛]8;;http://a/***␛\\"),
        ("␛[1mhun␛(Bter2␛[m", &[], "␛[1mhun␛(Bter2␛[m hunter2", "␛[1m***␛(B␛[m ***"),
        ("hun␛[m\x0fter2", &[], "hun␛[31mter␛[m\x0f2", "***␛[31m␛[m\x0f"),
        ("no␛sign", &[], "no␛sign, nosign", "***, nosign"),
    ] {
        let [secret, input, expected] = [secret, input, expected].map(|s| s.replace('␛', "\x1b"));
        let output = run(example("mask").args(flags).arg(file(secret).path()), input.as_bytes());
        assert_eq!(output.unwrap(), expected);
    }
}

#[test]
fn what_would_let_a_secret_through_is_refused() {
    assert_refused(mask(b"a\nblu\xe9\n", ""), "line 2: not UTF-8");
    assert_refused(mask(utf16("key\n", u16::to_le_bytes), ""), "line 1: not UTF-8");
    assert_refused(mask("\n \n", ""), "the list of patterns is empty");
    let cut_off = &utf16("\u{feff}hunter2\nkey", u16::to_le_bytes)[..23];
    assert_refused(mask(cut_off, ""), "line 2: not UTF-8");
}

#[test]
fn input_in_utf16_is_masked_and_written_as_utf8() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(mask("clés", utf16("\u{feff}é clés\r\n", order)).unwrap(), "é ***\r\n");
    }
}

#[test]
fn invisible_characters_hide_no_secret() {
    let edges = "\u{a0}\u{200b}\u{200d}\u{200e}\u{202c}\u{2060}\u{2069}\u{ad}\u{feff}\u{fe0f}\u{3164}\
                 \u{2800}\u{e0020}\x1a\x7f";
    for c in edges.chars() {
        let list = format!("{c} {c}hunter2\n{c}\nswordfish{c} {c}\n");
        assert_eq!(mask(list, "a hunter2, a swordfish").unwrap(), "a ***, a ***", "{c:?}");
    }
    let (list, input) =
        ("sword\u{ad}fish\nopen\u{a0}up", "swordfish,sword\u{ad}fish,open up,open\u{a0}up");
    assert_eq!(mask(list, input).unwrap(), "***,***,***,***");
    for c in "\x0b\x0c\u{85}\u{2028}\u{2029}\u{feff}".chars() {
        assert_eq!(mask(format!("hunter2{c}swordfish"), "swordfish,hunter2").unwrap(), "***,***");
    }
    assert_refused(mask("\u{200b}\n", ""), "the list of patterns is empty");
}

#[test]
fn a_secret_is_found_in_the_spellings_that_look_the_same() {
    let spellings = ["clé à", "cle\u{301} a\u{300}", "clé\u{a0}à", "cle\u{301}\u{a0}a\u{300}"];
    for secret in spellings {
        assert_eq!(mask(secret, spellings.join(",")).unwrap(), "***,***,***,***");
    }
}

#[test]
fn a_list_may_be_in_any_script() {
    for secret in
        ["你好", "马上", "上海不错", "あいことば", "ગુજરાતી", "ਪੰਜਾਬੀ", "मेरापासवर्ड", "മലയാളം", "🔑🔑"]
    {
        for list in as_people_save(&format!("{secret}\nhunter2\n{secret}\n")) {
            assert_eq!(mask(list, format!("({secret})")).unwrap(), "(***)");
        }
    }
}

fn utf32(text: &str, unit: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(unit).collect()
}

/// The warning must be the same at every cut.
#[track_caller]
fn assert_warns(input: &[u8], warns: bool) {
    let built = Lookout::new().unwrap();
    for cut in 0..input.len() {
        let mut lookout = built.clone();
        let seen = [&input[..cut], &input[cut..]].map(|chunk| lookout.inspect(chunk).unwrap());
        assert_eq!(seen.iter().filter(|&&is_first| is_first).count(), usize::from(warns));
    }
    let (list, log) = (file("hunter2"), file(input));
    let output = example("mask").arg(list.path()).stdin(log.reopen().unwrap()).output().unwrap();
    assert!(output.status.success());
    assert_eq!(
        String::from_utf8(output.stderr).unwrap().matches("not all UTF-8").count(),
        usize::from(warns)
    );
}

#[test]
fn input_in_which_no_secret_is_found_gets_one_warning_or_is_refused() {
    assert_warns(&gzip("hunter2"), true);
    assert_warns(b"gr\xfc\xdfe", true);
    let narrow = [u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16("hunter2", order));
    let wide = [u32::to_le_bytes, u32::to_be_bytes].map(|order| utf32("\u{feff}hunter2", order));
    for input in narrow.into_iter().chain(wide) {
        assert_warns(&[b"a plain line\n", &input[..], &input].concat(), true);
        assert_refused(
            mask("hunter2", input),
            "input is UTF-32, or UTF-16 with no byte-order mark",
        );
    }
}

#[test]
fn zeros_in_plain_text_get_no_warning() {
    assert_warns(b"A=1\0B=hunter2\0", false);
    assert_warns(b"\0\0\0\0one\n\0\0\0\0two\n", false);
}

#[test]
fn a_short_secret_is_named_by_its_line_and_still_masked() {
    for list in as_people_save("hunter2\n\n  {  \nfour\nßüé\n") {
        let (list, input) = (file(list), file("{hunter2 ßüé}"));
        let output = example("mask").arg(list.path()).stdin(input.reopen().unwrap()).output();
        let output = output.unwrap();
        assert!(output.status.success());
        assert_eq!(output.stdout, b"****** ***}");
        let warning = |line| {
            let cause = "has fewer than 4 characters, so ordinary text will be masked too";
            format!("mask: warning: {}: line {line}: this secret {cause}\n", list.path().display())
        };
        assert_eq!(String::from_utf8(output.stderr).unwrap(), warning(3) + &warning(5));
    }
}

#[test]
fn safe_bytes_are_passed_on_before_the_input_ends() {
    let secrets = file("hunter2");
    let mut mask = Running(example("mask").arg(secrets.path()).arg("--with=#").spawn().unwrap());
    let (mut stdin, stdout) = (mask.0.stdin.take().unwrap(), mask.0.stdout.take().unwrap());
    let (sender, output) = std::sync::mpsc::channel();
    let mut bytes = std::io::BufReader::new(stdout).bytes();
    std::thread::spawn(move || bytes.try_for_each(|byte| sender.send(byte.unwrap())));
    for (written, passed) in [("is hun", "is "), ("ter2", "#"), ("hunt!", "hunt!")] {
        stdin.write_all(written.as_bytes()).unwrap();
        for byte in passed.bytes() {
            assert_eq!(output.recv_timeout(Duration::from_secs(30)), Ok(byte));
        }
    }
}

fn mask_with(flags: &str, secrets: &str, input: &str) -> Result<String, String> {
    run(example("mask").args(flags.split(' ')).arg(file(secrets).path()), input.as_bytes())
}

/// Each input must give its output from the program, and from the secret's forms at every cut.
#[track_caller]
fn assert_masks_encoded(secret: &str, cases: impl IntoIterator<Item = (String, String)>) {
    let matcher = MultiMatcher::new(encoded::forms(secret)).unwrap().merging();
    let (inputs, outputs): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    for (input, output) in inputs.iter().zip(&outputs) {
        for cut in 0..input.len() {
            let mut masked = Replace::new(Vec::new(), matcher.clone(), |_| "***");
            masked.write_all(&input.as_bytes()[..cut]).unwrap();
            masked.write_all(&input.as_bytes()[cut..]).unwrap();
            masked.finish().unwrap();
            assert_eq!(str::from_utf8(masked.get_ref()).unwrap(), output, "{input} at {cut}");
        }
    }
    assert_eq!(mask_with("--encoded", secret, &inputs.join(" ")).unwrap(), outputs.join(" "));
}

#[test]
fn no_bit_of_a_secret_shows_in_base64() {
    let neighbours: [&[u8]; _] = [b"", b"\xff", b"u:", b"al\0", b"bob:", b"dave\x95"];
    for secret in ["four", "a?>~?", "???>>>", "hunter2", "пароль"] {
        let mut cases = Vec::new();
        for (before, after) in neighbours.iter().flat_map(|a| neighbours.map(|b| (*a, b))) {
            let bits = before.len() * 8..(before.len() + secret.len()) * 8;
            for engine in [BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD] {
                let input = engine.encode([before, secret.as_bytes(), after].concat());
                let (head, tail) = (&input[..bits.start / 6], &input[bits.end.div_ceil(6)..]);
                cases.push((input.clone(), format!("{head}***{tail}")));
            }
        }
        assert_masks_encoded(secret, cases);
    }
    let near_misses = "Ym9iOmh1bnRlcjM= aHVudGVy";
    assert_eq!(mask_with("--encoded", "hunter3x", near_misses).unwrap(), near_misses);
    assert_eq!(mask("hunter2", "Ym9iOmh1bnRlcjI=").unwrap(), "Ym9iOmh1bnRlcjI=");
}

#[test]
fn a_long_secret_is_masked_in_wrapped_base64() {
    let secret = "0123456789".repeat(7);
    let text = BASE64_STANDARD.encode(format!("{secret}\n"));
    let wrap = |(width, end)| ([&text[..width], end, &text[width..]].concat(), "***o=".into());
    assert_masks_encoded(&secret, [(76, "\n"), (76, "\r\n"), (64, "\n")].map(wrap));
}

#[test]
fn a_secret_is_masked_as_encoders_write_it_in_urls_and_json() {
    let forms = [
        "p%40%20%2F~%2A%27%3C%22%5C%C3%A9%F0%9F%94%91",
        "p%40%20/~%2A%27%3C%22%5C%C3%A9%F0%9F%94%91",
        "p%40%20%2F~*'%3C%22%5C%C3%A9%F0%9F%94%91",
        "p@%20/~*'%3C%22%5C%C3%A9%F0%9F%94%91",
        "p%40+%2F%7E*%27%3C%22%5C%C3%A9%F0%9F%94%91",
        "p%40+%2F%7E%2A%27%3C%22%5C%C3%A9%F0%9F%94%91",
        "p%40+%2f%7e*%27%3c%22%5c%c3%a9%f0%9f%94%91",
        r#"p@ /~*'<\"\\é🔑"#,
        r#"p@ /~*'<\"\\\u00e9\ud83d\udd11"#,
        r#"p@ \/~*'<\"\\\u00e9\ud83d\udd11"#,
        r#"p@ /~*'\u003c\"\\é🔑"#,
        r#"p@ /~*\u0027\u003c\"\\é🔑"#,
        r"p@ /~*\u0027\u003C\u0022\\\u00E9\uD83D\uDD11",
    ];
    let case = |form: &str| (format!("a={form}&"), "a=***&".into());
    assert_masks_encoded(r#"p@ /~*'<"\é🔑"#, forms.map(case));
    // .NET's `UrlEncoder`, and PHP with `JSON_HEX_APOS` and with `JSON_HEX_TAG`
    assert_masks_encoded("p@ss/w0rd=", ["p@ss%2Fw0rd%3D"].map(case));
    assert_masks_encoded("a'b+c=9", [r"a\u0027b+c=9"].map(case));
    assert_masks_encoded("a<é>", [r"a\u003C\u00e9\u003E"].map(case));
    assert_masks_encoded("a\tb\x01c", [r"a\tb\u0001c", "a%09b%01c"].map(case));
    // A browser's query and its path, and Python's `requests`
    assert_masks_encoded("k\"m[z^{", ["k%22m[z^{", "k%22m[z^%7B", "k%22m%5Bz%5E%7B"].map(case));
    // This one has too many forms to list whole.
    let marks = "a!b#c$d%e(f)g*h,i:j;k<l>m?n@o[p]q^r{s|t}u~";
    let escape =
        |c: char| if "#%<>{|}".contains(c) { format!("%{:X}", u32::from(c)) } else { c.into() };
    assert_masks_encoded(marks, [case(&String::from_iter(marks.chars().map(escape)))]);
}

#[test]
fn encoded_secrets_go_with_the_other_flags_or_are_refused() {
    let input = "%C3%89mile %C3%A9MILE \\u00c9MILE w6ltaWxl E%CC%81mile";
    assert_eq!(mask_with("--encoded -i --with #", "Émile", input).unwrap(), "# # # # #");
    let exact = "*** %C3%A9MILE \\u00c9MILE w6ltaWxl ***";
    assert_eq!(mask_with("--encoded", "Émile", input).unwrap(), exact);
    assert_refused(mask_with("--encoded -w", "Émile", input), "--encoded cannot be used with -w");
}

#[test]
fn a_secret_too_short_for_base64_gets_a_warning() {
    let (list, input) = (file("four\na&b\n"), file("a&b a%26b YSZi"));
    let mut command = example("mask");
    let output = command.arg("--encoded").arg(list.path()).stdin(input.reopen().unwrap()).output();
    let output = output.unwrap();
    assert_eq!(output.stdout, b"*** *** YSZi");
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(warnings.contains("line 2: this secret has fewer than 4 bytes, too few to be found"));
    assert!(!warnings.contains("line 1"));
}

fn mask_by_rules(rules: impl AsRef<[u8]>, flags: &[&str], input: &str) -> Result<String, String> {
    run(example("mask").arg("--regex").args(flags).arg(file(rules).path()), input.as_bytes())
}

#[test]
#[cfg(feature = "full-regex")]
fn each_line_can_be_a_regular_expression() {
    for rules in
        as_people_save(" \\bé\\w+ \n\n://\\w+:(?<secret>[^@]+)@\n\u{feff}pin\\ \n\\dx\nx\\d\n")
    {
        let output = mask_by_rules(rules, &[], "é\x1b[1mmile pg://a:b@c pin pin. 1x2 Émile");
        assert_eq!(output.unwrap(), "***\x1b[1m pg://a:***@c ***pin. *** Émile");
    }
    assert_eq!(mask_by_rules("émile", &["-i", "--with=#"], "ÉMILE").unwrap(), "#");
    assert_eq!(mask_by_rules(r"k\w{1,500}", &["--ascii"], "a key").unwrap(), "a ***");
    assert_refused(
        mask_by_rules(r"k\w{1,500}", &[], ""),
        "line 1: cannot use this expression: it is too large; try --ascii",
    );
}

#[test]
#[cfg(feature = "full-regex")]
fn a_bad_expression_is_named_by_its_line() {
    for (rule, words) in
        [("(key", "unclosed group"), ("(key)?", "no text"), ("(key{999}){999}", "too large")]
    {
        let message = mask_by_rules(format!("a\n\n{rule}\n"), &[], "a").unwrap_err();
        assert!(message.contains("line 3: cannot") && message.contains(words), "{message}");
        assert!(!message.contains("key"));
    }
    assert_refused(mask_by_rules("\n", &[], "a"), "empty");
}

#[test]
#[cfg(feature = "full-regex")]
fn a_match_that_is_too_long_stops_the_run_and_names_its_rule() {
    let (rules, input) = ("pin\n\n<[^>]*>\n", format!("pin <{}>", "key".repeat(50_000)));
    assert_eq!(mask_by_rules(rules, &[], &input).unwrap(), "*** ***");
    let message = mask_by_rules(rules, &["--max-len=100"], &input).unwrap_err();
    assert!(message.contains("line 3: ") && message.contains("--max-len"), "{message}");
    assert!(message.contains("byte 4 ") && !message.contains("key"), "{message}");
}

#[test]
fn flags_that_do_not_go_with_expressions_say_what_to_do() {
    assert_refused(mask_by_rules("a", &["-w"], "a"), r"write \b");
    assert_refused(mask_by_rules("a", &["--encoded"], "a"), "use two lists");
    #[cfg(not(feature = "full-regex"))]
    assert_refused(mask_by_rules("a", &[], "a"), "--features full-regex");
}
