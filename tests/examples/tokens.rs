use crate::program::{as_people_save, assert_refused, example, file, run};

/// The line and column of each match.
fn tokens(pattern: &str, source: impl AsRef<[u8]>) -> Result<String, String> {
    let file = file(source);
    let output = run(example("tokens").arg(pattern).arg(file.path()), b"")?;
    Ok(output.replace(&format!("{}:", file.path().display()), ""))
}

#[test]
fn layout_and_comments_do_not_matter_and_literals_hide_their_text() {
    let source = r##"é.unwrap(); // .unwrap()
b . /* a /* nested */ .unwrap() */ unwrap
  ( );
f::<'a>("\".unwrap()", r#"" .unwrap() "#, '"', '\'', b'"').unwrap_or().unwrap();
"##;
    for bytes in as_people_save(source) {
        assert_eq!(tokens(". unwrap ( )", bytes).unwrap(), "1:2\n2:3\n4:71\n");
    }
    assert_eq!(tokens("-> 'a", "fn f() ->'a").unwrap(), "1:8\n");
}

#[test]
fn numbers_c_strings_and_stray_marks_are_cut_into_tokens() {
    assert_eq!(tokens(". 1", "pair.0.1 + 2.1 + 0.12").unwrap(), "1:7\n1:13\n");
    assert_eq!(tokens("a", r##"c"a" cr"\" cr#"" a"# a"##).unwrap(), "1:22\n");
    assert_eq!(tokens("a b", "' a\u{a0}b\nr# a b").unwrap(), "1:3\n2:4\n");
}

#[test]
fn bad_input_is_refused() {
    assert_refused(tokens("a", "a\n/* b"), "line 2: a string or comment is never closed");
    assert_refused(tokens("a", b"a\n\xe9"), "line 2: not UTF-8");
    assert_refused(tokens(" ", "a"), "the pattern is empty");
}

#[test]
fn with_no_arguments_it_searches_its_own_source() {
    assert_eq!(run(&mut example("tokens"), b"").unwrap().matches("tokens.rs:").count(), 3);
}

fn with_wildcards(pattern: &str, source: &str) -> Result<String, String> {
    let file = file(source);
    let output = run(example("tokens").args(["--wildcards", pattern]).arg(file.path()), b"")?;
    Ok(output.replace(&format!("{}:1:", file.path().display()), "").replace('\n', " "))
}

#[test]
fn a_wildcard_stands_for_one_token_of_its_kind() {
    assert_eq!(with_wildcards("$ident.lock()", "self.lock.lock()").unwrap(), "6 ");
    let kinds = r##"a r#b _ 'c 1 'd' "e" c"f" r#"g"# true +"##;
    assert_eq!(with_wildcards("$ident", kinds).unwrap(), "1 3 34 ");
    assert_eq!(with_wildcards("$literal", kinds).unwrap(), "12 14 18 22 27 34 ");
    assert_eq!(with_wildcards("($any)", "() (+) (a /**/) (a b)").unwrap(), "4 8 ");
    assert_eq!(with_wildcards("$($ x)", "$($x)").unwrap(), "1 ");
    assert_eq!(tokens("$any", "a $any").unwrap(), "1:3\n");
    assert_refused(with_wildcards("$name", "a"), "$name is no wildcard");
}

#[test]
fn replacing_changes_no_other_byte() {
    let source = "é /*x*/ . /*y*/ unwrap() ; // .unwrap()\nf(\"a\nb\").unwrap(\n)\n";
    for (pattern, text, edited) in [
        (". unwrap ( )", "?", "é /*x*/ ? ; // .unwrap()\nf(\"a\nb\")?\n"),
        ("(\"a\nb\")", "-", "é /*x*/ . /*y*/ unwrap() ; // .unwrap()\nf-.unwrap(\n)\n"),
        ("é", "", &source[2..]),
    ] {
        for (saved, expected) in as_people_save(source).into_iter().zip(as_people_save(edited)) {
            let (file, mut command) = (file(saved), example("tokens"));
            let output =
                command.args(["--replace", text, pattern]).arg(file.path()).output().unwrap();
            assert_eq!(output.stdout, expected, "{pattern}");
        }
    }
}

#[test]
fn a_shebang_line_is_skipped_and_a_raw_lifetime_is_one_token() {
    let script = "#!/usr/bin/env x \"\nx";
    for (saved, edited) in
        as_people_save(script).into_iter().zip(as_people_save(&script.replace("\nx", "\ny")))
    {
        assert_eq!(tokens("x", &saved).unwrap(), "2:1\n");
        let (file, mut command) = (file(saved), example("tokens"));
        assert_eq!(
            command.args(["--replace", "y", "x"]).arg(file.path()).output().unwrap().stdout,
            edited
        );
    }
    for (source, names) in [
        ("#![a]", "4 "),
        ("#! /**/ [a]", "10 "),
        ("#!/** */[a]", ""),
        ("#!", ""),
        (" #!a", "4 "),
        ("&'r#fn a", "8 "),
    ] {
        assert_eq!(with_wildcards("$ident", source).unwrap(), names, "{source}");
    }
    assert_eq!(tokens("#!", "#![a]").unwrap(), "1:1\n");
    assert_eq!(with_wildcards("& $any a", "&'r#fn a").unwrap(), "1 ");
}
