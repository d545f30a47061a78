//! Runs the examples as a user would, and checks what they print.

#[path = "../examples/mask/secrets.rs"]
mod secrets;

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::LazyLock;

use regex_syntax::hir::{Class, HirKind};

/// The executable of each example. Cargo is asked for them once, so that they are up to date
/// whichever tests were selected.
static EXECUTABLES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--examples", "--profile", "test", "--message-format", "json"]);
    // With the features of this build, Cargo finds that it has built them already.
    if !cfg!(all(feature = "simd", feature = "std", feature = "words")) {
        cargo.arg("--no-default-features");
        cargo.args(cfg!(feature = "simd").then_some("--features=simd"));
        cargo.args(cfg!(feature = "std").then_some("--features=std"));
        cargo.args(cfg!(feature = "words").then_some("--features=words"));
    }
    let executable = |message: &str| {
        let (_, rest) = message.split_once(r#""executable":""#)?;
        Some(PathBuf::from(rest.split_once('"')?.0.replace(r"\\", r"\")))
    };
    printed(&mut cargo).lines().filter_map(executable).collect()
});

fn example(name: &str) -> Command {
    let has_name = |path: &&PathBuf| path.file_stem().is_some_and(|stem| stem == name);
    Command::new(EXECUTABLES.iter().find(has_name).expect("Cargo has built the example"))
}

fn file(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path
}

fn printed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

fn complaint(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.code() == Some(2) && stdout.is_empty(), "{status}");
    String::from_utf8(stderr).unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn search_gives_the_same_matches_however_the_text_was_saved() {
    let text = "red fox\né🦊 red fox, Red\nfox, red foxes\nred fox";
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let files = [
        file("plain.txt", text),
        file("bom-crlf.txt", &windows),
        file("utf16le.txt", utf16(&windows, u16::to_le_bytes)),
        file("utf16be.txt", utf16(&windows, u16::to_be_bytes)),
    ];
    let cases: [(&[&str], &str); _] = [
        (&["red fox"], "1:1: red fox\n2:4: red fox, Red\n3:6: red foxes\n4:1: red fox\n"),
        (&["fox\né"], "1:5: fox\n"),
        (&["--words", "Red fox"], "2:13: Red\n"),
        (&["--lines", "red fox"], "1:1: red fox\n4:1: red fox\n"),
        (&["-i", "X, RED"], "2:10: x, Red\n3:3: x, red foxes\n"),
        (&["-i", "--words", "FOX, red FOX"], "2:8: fox, Red\n"),
        (&["--", "-x"], ""),
    ];
    for path in &files {
        for (arguments, expected) in cases {
            assert_eq!(printed(example("search").args(arguments).arg(path)), expected, "{path:?}");
        }
    }
}

#[test]
fn search_ignores_case_in_every_script() {
    let text = "İ ΟΔΟΣ \u{212a}м\nοδος kМ\nοδος kм!";
    let marked = utf16(&format!("\u{feff}{text}"), u16::to_be_bytes);
    for path in [file("scripts.txt", text), file("scripts-utf16.txt", marked)] {
        let found =
            |mode: &str| printed(example("search").args(["-i", mode, "οδοσ Kм"]).arg(&path));
        let all = "1:3: ΟΔΟΣ \u{212a}м\n2:1: οδος kМ\n3:1: οδος kм!\n";
        assert_eq!([found("--"), found("--words"), found("--lines")], [all, all, "2:1: οδος kМ\n"]);
    }
}

#[test]
fn search_finds_whole_words() {
    let text = "Tea, teapot\ntea\u{301} tea_1 tea\n茶tea";
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for path in [file("tea.txt", text), file("tea-utf16.txt", utf16(&windows, u16::to_le_bytes))] {
        let search = |flag: &str| {
            let mut command = example("search");
            command.args(["-w", flag, "tea"]).arg(&path);
            command
        };
        if cfg!(feature = "words") {
            assert_eq!(printed(&mut search("--")), "2:12: tea\n3:2: tea\n");
            assert_eq!(printed(&mut search("-i")), "1:1: Tea, teapot\n2:12: tea\n3:2: tea\n");
        } else {
            assert!(complaint(&mut search("--")).contains("feature `words`"));
        }
    }
}

#[test]
fn search_names_the_cause_of_a_failure() {
    let unreadable = [
        (file("latin1.txt", b"a\ncaf\xe9"), "byte 0xe9 in line 2 is not UTF-8"),
        (file("unmarked.txt", utf16("ab", u16::to_le_bytes)), "no byte-order mark"),
        (file("utf32.txt", b"\xff\xfe\0\0a\0\0\0"), "UTF-32"),
        (file("odd.txt", b"\xff\xfea\0b"), "odd number of bytes"),
        (file("surrogate.txt", b"\xff\xfe\x00\xd8"), "unpaired surrogate"),
        (PathBuf::from("missing.txt"), "missing.txt: "),
    ];
    for (path, cause) in unreadable {
        assert!(complaint(example("search").arg("a").arg(path)).contains(cause), "{cause}");
    }
    let misused: [(&[&str], &str); _] = [
        (&["--word", "a", "README.md"], "unknown flag --word"),
        (&["--words", "--lines", "a", "README.md"], "exclude each other"),
        (&["-w", "--words", "a", "README.md"], "exclude each other"),
        (&["a"], "one NEEDLE and one FILE"),
        (&["", "README.md"], "empty"),
    ];
    for (arguments, cause) in misused {
        assert!(complaint(example("search").args(arguments)).contains(cause), "{cause}");
    }
}

/// A call of each example that has something to print.
fn calls_that_print(input_name: &str) -> Vec<(&'static str, Command)> {
    let input = file(input_name, "a\nb\n".repeat(100_000));
    let secrets = file(&format!("secrets-for-{input_name}"), "a");
    let mut calls: Vec<(&str, Vec<&Path>)> = vec![
        ("search", vec!["a".as_ref(), &input]),
        ("mask", vec![&secrets]),
        ("stop_sequences", vec!["STOP".as_ref()]),
        ("stop_sequences", vec![]),
        ("patch_context", vec![]),
        ("local_periods", vec![]),
    ];
    if cfg!(feature = "std") {
        calls.push(("rewrite", vec!["a".as_ref(), "b".as_ref()]));
    }
    let command = |(name, arguments): (&'static str, Vec<&Path>)| {
        let mut command = example(name);
        command.args(arguments).stdin(File::open(&input).unwrap());
        (name, command)
    };
    calls.into_iter().map(command).collect()
}

#[test]
fn each_example_ends_quietly_when_its_pipe_closes() {
    for (name, mut command) in calls_that_print("for-a-pipe.txt") {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let Output { status, stderr, .. } = command.stdout(writer).output().unwrap();
        assert!(
            status.success() && stderr.is_empty(),
            "{name}: {}",
            String::from_utf8_lossy(&stderr)
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn each_example_names_any_other_failure_to_write() {
    for (name, mut command) in calls_that_print("for-a-full-disk.txt") {
        let full_disk = File::options().write(true).open("/dev/full").unwrap();
        let complaint = complaint(command.stdout(full_disk));
        assert!(complaint.starts_with(&format!("{name}: ")), "{complaint}");
        assert!(complaint.ends_with("(os error 28)\n"), "{complaint}");
    }
}

#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf8_is_taken_as_bytes_or_refused() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let latin1 = OsStr::from_bytes(b"caf\xe9");
    let menu = file("menu.txt", b"un caf\xe9 noir");
    let input = || File::open(&menu).unwrap();
    assert_eq!(printed(example("stop_sequences").arg(latin1).stdin(input())), "un ");
    if cfg!(feature = "std") {
        assert_eq!(
            printed(example("rewrite").arg(latin1).arg("thé").stdin(input())),
            "un thé noir"
        );
    }
    assert!(complaint(example("search").arg(latin1).arg(&menu)).contains("not valid Unicode"));
    assert!(complaint(example("local_periods").arg(latin1)).contains("not valid Unicode"));
    // These two take it as the name of a file, which does not exist.
    assert!(complaint(example("mask").arg(latin1)).starts_with("mask: caf"));
    assert!(
        complaint(example("patch_context").args([latin1; 2])).starts_with("patch_context: caf")
    );
}

#[test]
fn stop_sequences_passes_on_only_what_is_safe() {
    let demonstration = printed(&mut example("stop_sequences"));
    assert_eq!(demonstration, "[1 ][][< 2 is true.][\nUse it well.][]\n");
    let cases = [
        ("go on STOP never", "go on "),
        ("unfinished STO", "unfinished STO"),
        // "TOP" is complete first.
        ("a <TOP> b", "a <"),
        ("a <TOP", "a <"),
    ];
    for (input, expected) in cases {
        let input = File::open(file("generated.txt", input)).unwrap();
        let output = printed(example("stop_sequences").args(["STOP", "TOP", "<TOP>"]).stdin(input));
        assert_eq!(output, expected);
    }
}

/// What `command` prints first, of the length of `expected`, while its input stays open.
fn assert_prints_at_once(command: &mut Command, input: &str, expected: &str) -> Child {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    let mut output = vec![0; expected.len()];
    child.stdout.as_mut().unwrap().read_exact(&mut output).unwrap();
    assert_eq!(output, expected.as_bytes());
    child
}

#[test]
fn stop_sequences_does_not_wait_for_a_longer_stop() {
    let mut child = assert_prints_at_once(
        example("stop_sequences").args(["Hello", "Hello world"]),
        "> Hello",
        "> ",
    );
    let _still_open = child.stdin.take();
    assert!(child.wait().unwrap().success());
}

#[cfg(feature = "std")]
#[test]
fn rewrite_passes_a_prompt_on_at_once() {
    let mut child =
        assert_prints_at_once(example("rewrite").args(["cat", "dog"]), "Continue? ", "Continue? ");
    assert!(child.wait().unwrap().success());
}

#[cfg(feature = "std")]
#[test]
fn rewrite_replaces_all_pairs_in_one_pass() {
    let input = File::open(file("pets.txt", "cat, dog, catalog, ca")).unwrap();
    let pairs = ["cat", "dog", "dog", "cat", "catalog", "list"];
    assert_eq!(printed(example("rewrite").args(pairs).stdin(input)), "dog, cat, list, ca");
    assert!(complaint(example("rewrite").arg("cat")).starts_with("usage"));
}

#[test]
fn mask_hides_each_secret_however_the_list_was_saved() {
    let list = "abcdeX\nXvery-private\naaa\nпароль";
    let typed = "\u{feff}abcdeX \r\n\r\n\tXvery-private\u{a0}\r\n\u{feff}aaa\r\nпароль\r\n\u{1a}";
    let lists = [
        file("secrets.txt", list),
        file("secrets-typed.txt", typed),
        file("secrets-utf16.txt", utf16(typed, u16::to_le_bytes)),
    ];
    let log = file("log.txt", "abcdeXvery-private aaaa\r\nпароль, aa");
    for list in &lists {
        assert_eq!(
            printed(example("mask").arg(list).stdin(File::open(&log).unwrap())),
            "*** ***\r\n***, aa"
        );
    }
    let mut child =
        assert_prints_at_once(example("mask").arg(&lists[0]), "key: пароль? ab", "key: ***? ");
    assert!(child.wait().unwrap().success());
}

#[test]
fn mask_refuses_a_list_that_would_not_match() {
    let lists = [
        (file("no-secrets.txt", " \r\n"), "no secrets"),
        (file("secrets-latin1.txt", b"a\ncaf\xe9"), "line 2 is not UTF-8"),
        (
            file("secrets-pasted.txt", "a\nhunter\u{200b}2"),
            "line 2 has the invisible character U+200B",
        ),
    ];
    for (list, cause) in lists {
        let complaint = complaint(example("mask").arg(list));
        assert!(complaint.contains(cause) && !complaint.contains("hunter"), "{complaint}");
    }
}

/// Each character that Unicode tells programs not to show, and the others that pasted text hides.
fn invisible_characters() -> Vec<char> {
    let pattern = r"[\p{Default_Ignorable_Code_Point}\xa0\u2007\u2009\u202f\u2028\u2800\ufffc\x1a]";
    let HirKind::Class(Class::Unicode(class)) = regex_syntax::parse(pattern).unwrap().into_kind()
    else {
        panic!("the pattern is a class");
    };
    let characters: Vec<char> =
        class.iter().flat_map(|range| range.start()..=range.end()).collect();
    assert!(characters.len() > 4000 && characters.contains(&'\u{2066}'));
    characters
}

#[test]
fn mask_hides_a_secret_that_was_pasted_between_invisible_characters() {
    let (mut list, mut log) = (String::from("\u{2066}hunter2\u{2069}\n"), String::from("hunter2 "));
    let characters = invisible_characters();
    for &character in &characters {
        let secret = format!("<{:x}>", u32::from(character));
        list += &format!("{character}{secret}{character}\n");
        log += &format!("{secret} ");
    }
    let (list, log) = (file("secrets-wrapped.txt", list), file("log-of-wrapped.txt", log));
    let masked = printed(example("mask").arg(list).stdin(File::open(log).unwrap()));
    assert_eq!(masked, "*** ".repeat(1 + characters.len()));
}

/// A refusal ends the program, so this calls its parser in place of running it 4,000 times.
#[test]
fn mask_names_an_invisible_character_inside_a_secret() {
    for character in invisible_characters() {
        let complaint = secrets::parse(&format!("hunter{character}2")).unwrap_err();
        assert!(complaint.contains(&format!("U+{:04X};", u32::from(character))), "{complaint}");
    }
    let typed = ["correct horse", "a\tb", "合\u{3000}言葉", "cafe\u{301}"];
    assert_eq!(secrets::parse(&typed.join("\n")).unwrap(), typed);
}

#[test]
fn patch_context_ignores_indentation() {
    assert_eq!(printed(&mut example("patch_context")), "hunk 1 applies at line 3\n");
    let patch = "--- a\n+++ b\n@@ -1,3 +1,2 @@\n a\n\n--- b\n@@ -9 +8 @@\n-c\n+d\n--- c\n+++ d\n";
    let files =
        [file("a.patch", patch), file("patched.txt", "\u{feff}\ta\r\n\r\n  -- b\r\na\n\n-- b")];
    let expected = "hunk 1 applies at line 1\nhunk 1 applies at line 4\nhunk 2 does not apply\n";
    assert_eq!(printed(example("patch_context").args(files)), expected);
}

#[test]
fn local_periods_marks_the_critical_point() {
    let expected = "\
|abaab  1 █
a|baab  2 ██
ab|aab  3 ███ <- the leftmost critical point
aba|ab  1 █
abaa|b  3 ███
period 3
";
    assert_eq!(printed(example("local_periods").arg("abaab")), expected);
}
