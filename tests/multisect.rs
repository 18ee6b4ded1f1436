use crate::bench::Bench;
use std::collections::BTreeSet;

/// A scope of a made-up tree, with every word inside it.
struct Scope {
    row: String,
    words: BTreeSet<&'static str>,
    inner: Vec<Scope>,
}

const WORDS: [&str; 9] = ["apple", "birch", "cedar", "dahlia", "elm", "fern", "gorse", "hazel", "iris"];

struct Grower {
    random: fastrand::Rng,
    tree: String,
    names: u32,
}

impl Grower {
    fn scope(&mut self, row: String, indent: Option<usize>, inner: impl FnOnce(&mut Self) -> Vec<Scope>) -> Scope {
        let mut words = BTreeSet::new();
        if let Some(indent) = indent {
            let chosen: Vec<_> = (0..self.random.usize(..3))
                .map(|_| WORDS[self.random.usize(..9).min(self.random.usize(..9))])
                .collect();
            self.tree += &format!("{:indent$}x = [{}]\n", "", chosen.join(", "));
            words.extend(chosen);
        }
        let inner = inner(self);
        words.extend(inner.iter().flat_map(|scope| &scope.words));
        Scope { row, words, inner }
    }

    fn units(&mut self, path: &str, indent: usize) -> Vec<Scope> {
        let unit = |grower: &mut Self| {
            grower.names += 1;
            let (keyword, scope) = if grower.random.u8(..3) == 0 { ("class", "class") } else { ("def", "function") };
            grower.tree += &format!("{:indent$}{keyword} n{}():\n", "", grower.names);
            grower.scope(format!("{scope} {path} n{}", grower.names), Some(indent + 2), |grower| {
                grower.units(path, indent + 2)
            })
        };
        (0..self.random.usize(..if indent < 6 { 3 } else { 1 })).map(|_| unit(self)).collect()
    }

    fn folder(&mut self, path: &str, depth: u32) -> Scope {
        let inside = |name: String| if path == "." { name } else { format!("{path}/{name}") };
        self.scope(format!("folder {path} {}", path.rsplit('/').next().unwrap()), None, |grower| {
            let mut scopes = Vec::new();
            for number in 0..2 {
                let file = inside(format!("f{number}.py"));
                grower.tree += &format!("--- {file}\n");
                scopes
                    .push(grower.scope(format!("file {file} f{number}.py"), Some(0), |grower| grower.units(&file, 0)));
                scopes.extend((depth > 0).then(|| grower.folder(&inside(format!("d{number}")), depth - 1)));
            }
            scopes
        })
    }
}

fn smallest(scope: &Scope, satisfies: &dyn Fn(&Scope) -> bool) -> Vec<String> {
    let inner: Vec<_> = scope.inner.iter().flat_map(|inner| smallest(inner, satisfies)).collect();
    if inner.is_empty() && satisfies(scope) { vec![scope.row.clone()] } else { inner }
}

#[test]
fn random_queries_agree_with_brute_force() {
    let mut grower = Grower { random: fastrand::Rng::with_seed(11), tree: String::new(), names: 0 };
    let root = grower.folder(".", 3);
    let bench = Bench::indexed(&grower.tree);
    let mut random = grower.random;
    let mut scopes_seen = BTreeSet::new();

    for _ in 0..150 {
        let mut words = WORDS.to_vec();
        random.shuffle(&mut words);
        let mut take = |count: usize| words.split_off(words.len() - count.min(words.len()));
        let banned = take(random.usize(..5) / 3);
        let optional = take(random.usize(..2));
        let required: Vec<_> =
            (0..random.usize(1..=5)).map(|_| take(1 + random.usize(..5) / 4)).filter(|it| !it.is_empty()).collect();
        let min = required.len() - random.usize(..required.len()) / 2;

        let spelt = required
            .iter()
            .map(|any| if any.len() == 1 { any[0].to_uppercase() } else { format!("/{}/", any.join("|")) });
        let others =
            banned.iter().map(|word| format!("NOT {word}")).chain(optional.iter().map(|word| format!("?{word}")));
        let query = spelt.chain(others).collect::<Vec<_>>().join(";");
        let mut expected = smallest(&root, &|scope| {
            let holds = |any: &[&str]| any.iter().any(|word| scope.words.contains(word));
            required.iter().filter(|any| holds(any)).count() >= min && !holds(&banned)
        });
        let mut found =
            bench.rows(&["multisect", &query, "--min", &min.to_string(), "--limit", "0"], "scope path name");
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "{query} --min {min}");
        scopes_seen.extend(found.iter().map(|row| row.split(' ').next().unwrap().to_owned()));
    }
    assert_eq!(Vec::from_iter(scopes_seen), ["class", "file", "folder", "function"]);
}

#[test]
fn code_ranks_before_comments_and_tight_before_loose() {
    let bench = Bench::indexed(
        "--- a.c
void said(void) { lock(); /* queue */ }
void loose(void) {
    lock();
    other();
    other();
    queue();
}
void tight(void) {
    other();
    other();
    other();
    other();
    queue(lock());
}",
    );
    assert_eq!(bench.rows(&["multisect", "lock;queue"], "name lines"), ["tight [13]", "loose [3,6]", "said [1]"]);
}

#[test]
fn rare_and_optional_terms_rank_higher() {
    let bench = Bench::indexed("--- a.py\ndef a(): common\ndef b(): common, extra\ndef c(): common\ndef d(): rare");
    assert_eq!(bench.rows(&["multisect", "common;rare", "--min", "1"], "name"), ["d", "a", "b", "c"]);
    assert_eq!(
        bench.rows(&["multisect", "common;?extra"], "name matched"),
        [r#"b ["common","extra"]"#, r#"a ["common"]"#, r#"c ["common"]"#]
    );
}

#[test]
fn methods_outside_their_class_still_make_a_class_scope() {
    assert_eq!(
        Bench::with_fixture().rows(&["multisect", "splice;pop_back"], "scope path name"),
        ["class store/cache.cc Cache"]
    );
}

#[test]
fn it_echoes_the_query_and_explains_an_empty_answer() {
    let run = Bench::with_fixture().run(&["multisect", "cookie;/session|token/;zebra;?day;!rabbit"]);
    assert_eq!(run.status, 1);
    for expected in [
        r#"all of "cookie", /session|token/, "zebra"; optionally "day"; NOT "rabbit""#,
        r#""cookie": 7 lines in 1 file"#,
        r#""zebra": 0 lines"#,
        "--min 2 would",
    ] {
        assert!(run.err.contains(expected), "{expected} is not in {}", run.err);
    }
}

#[test]
fn words_give_from_the_postings_what_regexes_give_from_the_text() {
    let bench = Bench::new();
    let mut random = fastrand::Rng::with_seed(9);
    let pieces = [
        "time", "Time", "TIME", "r", "R", "emain", "lock", "bLOck", "_", "7", "0x", " ", " ", "\\n", "\\t", "ode", "é",
        "\u{212a}", "loc",
    ];
    let mut words = |most| (0..random.usize(1..most)).map(|_| random.choice(pieces).unwrap()).collect::<String>();
    for file in 0..60 {
        let method = |number| {
            format!(
                "  /* {} */ void m{number}() {{ a{}(\"{}\"); }}\n",
                words(4),
                words(4).replace(['\\', ' '], ""),
                words(6)
            )
        };
        let methods: String = (0..3).map(method).collect();
        bench.write(&format!("tree/d{}/F{file}.java", file % 20), format!("class Owner{file} {{\n{methods}}}\n"));
    }
    bench.write("tree/d0/long.txt", format!("{}timer{}", "q".repeat(166), "q".repeat(300)));
    bench.write("tree/d1/blob.bin", b"\0\0\x01\x02\0timer lock node remain\0\0");
    bench.ok(&["index", "tree"]);
    for query in
        ["timer", "lock;time", "node;remain;?lock", "owner;block", "timer;lock;NOT ode", "ttime;nloc", "qtimerq"]
    {
        let as_regex = |term: &str| {
            term.rsplit_once([' ', '?'])
                .map_or(format!("/{term}/"), |(_, word)| term.replace(word, &format!("/{word}/")))
        };
        let found = |query: &str| {
            let mut found = bench.rows(&["multisect", query, "--limit", "0"], "scope path name lines evidence");
            found.sort();
            found
        };
        assert!(!found(query).is_empty(), "{query}");
        assert_eq!(found(query), found(&query.split(';').map(as_regex).collect::<Vec<_>>().join(";")), "{query}");
    }
}
