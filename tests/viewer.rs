//! The viewer, in headless Chromium. INQUEST_SCREENSHOTS names a folder for pictures of each page.

use crate::bench::{Bench, Running, eventually, repository};
use crate::served::{Served, send};
use serde_json::{Value, json};
use std::fs;

struct Browser<'a> {
    bench: &'a Bench,
    session: String,
    _driver: Running,
}

impl<'a> Browser<'a> {
    fn start(bench: &'a Bench) -> Self {
        let log = fs::File::create(bench.path("driver.log")).unwrap();
        let driver = bench
            .command("chromedriver")
            .arg("--port=0")
            .stdout(log)
            .spawn()
            .expect("chromedriver; `make lint` installs it");
        let driver = Running(driver);
        let started = "successfully on port ";
        eventually("chromedriver", || {
            bench.read("driver.log").split_once(started).is_some_and(|(_, rest)| rest.contains('.'))
        });
        let port = bench.read("driver.log").split_once(started).unwrap().1.split('.').next().unwrap().to_owned();

        let quiet = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server --window-size=1380,900";
        // Chromium's own sandbox refuses root.
        let as_root = (bench.sh("id -u").out.trim() == "0").then_some("--no-sandbox");
        let arguments: Vec<_> = quiet
            .split_whitespace()
            .chain(as_root)
            .chain(["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"])
            .collect();
        let options = json!({"args": arguments, "prefs": {"download.default_directory": bench.path("downloads")}});
        let wanted = json!({"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "SEVERE"}, "timeouts": {"implicit": 60_000}});
        let mut browser = Self { bench, session: format!("http://127.0.0.1:{port}/session"), _driver: driver };
        let session = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    #[track_caller]
    fn command(&self, method: &str, path: &str, body: Value) -> Value {
        let (status, answer) = send(method, &format!("{}{path}", self.session), &[], &body.to_string());
        assert_eq!(status, 200, "{path} {body}: {answer:.600}");
        serde_json::from_str::<Value>(&answer).unwrap()["value"].take()
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        self.command("POST", path, body)
    }

    fn script(&self, code: &str) -> Value {
        self.post("/execute/sync", json!({"script": code, "args": []}))
    }

    /// Waits for it to be there.
    #[track_caller]
    fn element(&self, xpath: &str) -> String {
        let found = self.post("/element", json!({"using": "xpath", "value": xpath}));
        format!("/element/{}", found.as_object().unwrap().values().next().unwrap().as_str().unwrap())
    }

    #[track_caller]
    fn click(&self, xpath: &str) {
        self.post(&format!("{}/click", self.element(xpath)), json!({}));
    }

    fn write(&self, xpath: &str, text: &str) {
        self.post(&format!("{}/clear", self.element(xpath)), json!({}));
        self.post(&format!("{}/value", self.element(xpath)), json!({"text": text}));
    }

    fn search(&self, mode: &str, query: &str) {
        self.script("document.querySelector('main').replaceChildren()");
        self.click(&format!("//option[@value='{mode}']"));
        self.write("//input[@name='q']", query);
        self.click("//button[.='Search']");
    }

    fn picture(&self, name: &str) {
        if let Ok(folder) = std::env::var("INQUEST_SCREENSHOTS") {
            self.bench.write("picture", self.command("GET", "/screenshot", Value::Null).as_str().unwrap());
            assert_eq!(self.bench.sh(&format!("base64 -d <picture >'{folder}/{name}.png'")).status, 0);
        }
    }
}

impl Drop for Browser<'_> {
    fn drop(&mut self) {
        let _ = crate::served::agent().delete(&self.session).call();
    }
}

#[test]
fn an_analyst_goes_from_a_search_to_an_exported_chart() {
    let bench = Bench::with_fixture();
    let server = Served::start(&bench, &[]);
    let browser = Browser::start(&bench);
    browser.post("/url", json!({"url": server.url}));
    browser.element("//h1[.='relay']");
    browser.picture("home");
    let searches = [
        ("text", "refilled_at", "refill"),
        ("regex", r"retry_\w+", "bucket_take"),
        ("multisect", "tokens;retry", "bucket_take"),
        ("claim", "refilling tokens in a bucket", "refill"),
        ("functions", "refi", "refill"),
        ("classes", "sess", "Sessions"),
        ("files", "throttle", "throttle.h"),
        ("callers", "refill", "bucket_take"),
        ("similar", "refill", "bucket_take"),
        ("entries", "", "main"),
        ("unresolved", "", "send"),
        ("magic", "", "codec/frame.rs"),
        ("strings", "retry", "main.c"),
        ("ask", "how is the bucket refilled", "refill"),
        ("find", "limit a client with a token bucket", "bucket_take"),
    ];
    for (mode, query, expected) in searches {
        browser.search(mode, query);
        browser.element("//main/*");
        let shown = browser.script("return document.querySelector('main').innerText");
        assert!(
            browser.script("return !!document.querySelector('main li')") == true
                && shown.to_string().contains(expected),
            "{mode}: {shown}"
        );
    }
    browser.picture("search");

    browser.click("//a[@class='name' and .='bucket_take']");
    browser.click("//code/a[.='refill']");
    browser.element("//div[@class='line chosen'][contains(., 'static void refill')]//span[@class='keyword']");
    browser.picture("source");
    browser.click("//nav/div[a='bucket_take']/a[.='graph']");
    browser.element("//*[name()='text' and .='refill']");
    browser.post("/refresh", json!({}));
    browser.element("//*[name()='text' and .='main']");
    browser.picture("graph");

    browser.click("//a[@id='claim']");
    browser.write("//textarea", &fs::read_to_string(repository("fixtures/claims/throttle.txt")).unwrap());
    browser.click("//button[@id='chart']");
    let element = "//section[@class='element'][contains(p, 'replenishing the balance')]";
    let citation = |position: usize| format!("({element}/div[@class='line citation'])[{position}]");
    let line = |position| {
        browser.command(
            "GET",
            &format!("{}/text", browser.element(&format!("{}/code", citation(position)))),
            Value::Null,
        )
    };
    let accepted = line(1);
    let rejected = line(2);
    for (position, decision) in [(1, "Accept"), (2, "Reject")] {
        browser.click(&format!("{}/button[.='{decision}']", citation(position)));
        browser.element(&format!("{}/button[.='{decision}' and @aria-pressed='true']", citation(position)));
    }
    browser.post("/refresh", json!({}));
    browser.element(&format!("{}/button[.='Reject' and @aria-pressed='true']", citation(2)));
    browser.click(&format!("{element}//a[.='refill']"));
    browser.element("//aside//h1[.='refill']");
    browser.click("//aside//button[.='10']");
    browser.element(&format!("{element}/div[button='10']/button[.='Accept' and @aria-pressed='true']"));
    browser.script("document.querySelectorAll('section.element')[2].scrollIntoView()");
    browser.picture("claim");
    browser.click("//option[@value='accepted']");
    browser.click("//button[@id='export-csv']");
    eventually("the chart", || bench.read("downloads/chart.csv").contains("refilled_at = now"));
    let chart = bench.read("downloads/chart.csv");
    assert!(chart.contains(accepted.as_str().unwrap()) && !chart.contains(rejected.as_str().unwrap()), "{chart}");
    assert!(bench.ok(&["claim", "chart", &crate::bench::sample_claim()]).out.contains("accepted: 2; rejected: 1"));

    let foreign = "return performance.getEntriesByType('resource').map(it => it.name).filter(it => !it.startsWith(location.origin))";
    assert_eq!([browser.script(foreign), browser.post("/se/log", json!({"type": "browser"}))], [json!([]), json!([])]);
}

#[test]
fn a_row_changes_with_each_restatement_and_decision() {
    let bench = Bench::with_fixture();
    let server = Served::start(&bench, &[]);
    let browser = Browser::start(&bench);
    browser.post("/url", json!({"url": format!("{}/#claim", server.url)}));
    browser.write(
        "//textarea",
        "1. A method comprising: replenishing tokens by the time elapsed; and chiselling a plinth.",
    );
    browser.click("//button[@id='chart']");
    let row = |label: &str| format!("//section[@class='element'][p/b='{label}']");
    let first_function = |label: &str, name: &str| format!("({}//a[@class='name'])[1][.='{name}']", row(label));
    browser.element(&format!("{}/p[starts-with(., 'No code was found')]", row("1[b]")));

    browser.write(
        "//textarea[@aria-label='Plain words for 1[b]']",
        "compute retry after from the cost and tokens of the bucket\n",
    );
    browser.element(&first_function("1[b]", "bucket_take"));
    browser.element(&format!("{}[not(p[starts-with(., 'No code was found')])]", row("1[b]")));
    assert_eq!(bench.rows(&["claim", "save"], "name restated"), ["claim-1 true"]);
    browser.post("/refresh", json!({}));
    browser.element("//textarea[starts-with(., 'compute retry after')]");

    browser.click(&format!("{}//button[.='More functions']", row("1[b]")));
    browser.element(&format!("({}//a[@class='name'])[4]", row("1[b]")));
    browser.element(&first_function("1[a]", "refill"));
    browser.click(&format!("({}//button[.='Reject all'])[1]", row("1[a]")));
    browser.element(&first_function("1[a]", "bucket_take"));
    browser.picture("restated");
    assert_eq!(browser.post("/se/log", json!({"type": "browser"})), json!([]));
}

#[test]
fn an_analyst_writes_findings_and_exports_a_final_chart() {
    let bench = Bench::with_fixture();
    bench.ok(&["claim", "save", "t", &crate::bench::sample_claim()]);
    bench.ok(&["claim", "review", "accept", "throttle.c:7-9", "throttle.c:16", "--element", "1[b]", "--of", "case:t"]);
    let server = Served::start(&bench, &[]);
    let browser = Browser::start(&bench);
    browser.post("/url", json!({"url": format!("{}/#claim?text=case:t", server.url)}));
    let final_row = || bench.json(&["claim", "chart", "case:t", "--final"])["results"][2].take();

    browser.click("//select[@aria-label='Finding on 1[b]']/option[@value='literal']");
    browser.write("//textarea[@aria-label='Explanation of 1[b]']", "It adds tokens.\t");
    eventually("the finding", || {
        final_row()["assessment"] == json!({"finding": "literal", "because": "It adds tokens."})
    });
    browser.click("//button[.='Move up']");
    browser.element("(//section[p/b='1[b]']//a[@class='name'])[1][.='bucket_take']");
    browser.write("//textarea[@aria-label='Remark on gateway/throttle.c:7-9']", "The clamp.\t");
    eventually("the remark", || final_row()["evidence"][1]["remark"] == "The clamp.");
    browser.click("//summary[.='Caption']");
    browser.post(&format!("{}/value", browser.element("//input[@name='product']")), json!({"text": "Relay\t"}));
    eventually("the caption", || bench.json(&["claim", "chart", "case:t", "--final"])["caption"]["product"] == "Relay");
    browser.picture("findings");

    browser.click("//option[@value='final']");
    browser.click("//button[@id='export-pdf']");
    eventually("the chart", || bench.sh("pdftotext downloads/chart.pdf -").out.contains("It adds tokens."));
    assert_eq!(browser.post("/se/log", json!({"type": "browser"})), json!([]));
}

#[test]
fn evidence_stays_text_and_a_token_is_asked_for() {
    let markup = "<img src=x onerror=alert(1)><script>alert(2)</script>";
    let bench =
        Bench::indexed(&format!("--- a & b#[1].c\n/* {markup} \u{202e} */\nint f(void) {{ return g(\"{markup}\"); }}"));
    let server = Served::start(&bench, &["--token", "0123456789abcdef"]);
    let browser = Browser::start(&bench);
    browser.post("/url", json!({"url": format!("{}/#search?mode=text&q=onerror", server.url)}));
    browser.write("//input[@name='token']", "0123456789abcdef\n");
    browser.element("//mark[.='onerror']");
    let injected = || browser.script("return document.querySelectorAll('main img, main script').length");
    assert_eq!(injected(), 0);
    browser.click("//a[@class='name']");
    browser.element(&format!("//span[@class='comment'][.='/* {markup} <U+202E> */']"));
    browser.element("//nav//a[.='f']");
    assert_eq!(injected(), 0);
}
