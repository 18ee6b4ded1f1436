//! A scratch home with a tree to examine, and ways to run the binary in it.

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs};

pub const THIS_SYSTEMS_BINARY: &str = env!("CARGO_BIN_EXE_inquest");
/// In `make test-windows`, this is a script that starts the exe under Wine.
pub const BINARY: &str = if cfg!(feature = "wine") {
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/windows/inquest")
} else {
    THIS_SYSTEMS_BINARY
};
pub const SMOLLM2: &str = "SmolLM2-135M-Instruct.Q4_1.gguf";
pub const GEMMA3: &str = "gemma-3-270m-q4_k_m.gguf";

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The interpreter that `make test` sets up, with PyPI's `mcp`.
pub fn python() -> String {
    let path = env::home_dir().unwrap().join(".cache/inquest/python/bin/python");
    assert!(path.exists(), "{} is missing; run `make lint`", path.display());
    path.display().to_string()
}

pub fn sample_claim() -> String {
    format!("@{}", repository("fixtures/claims/throttle.txt").display())
}

pub fn model(name: &str) -> String {
    let usual = || env::home_dir().unwrap().join(".cache/inquest/models");
    let path = env::var_os("INQUEST_MODELS").map_or_else(usual, PathBuf::from).join(name);
    assert!(path.exists(), "{} is missing; run `make models`", path.display());
    path.display().to_string()
}

/// llama.cpp's threads spin while they wait, so two models at once on few cores crawl.
pub fn one_model_at_a_time() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Bench {
    folder: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A process that does not outlive its test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Waits for something that another process is to do.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let came = (0..6000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        holds()
    });
    assert!(came, "waited in vain for {what}");
}

impl Bench {
    pub fn new() -> Self {
        let bench = Self { folder: tempfile::tempdir().unwrap() };
        fs::create_dir(bench.path("tree")).unwrap();
        bench
    }

    /// An indexed tree from one string, in which `--- PATH` starts each file.
    pub fn indexed(files: &str) -> Self {
        let bench = Self::new();
        for file in format!("\n{files}").split("\n--- ").skip(1) {
            let (path, text) = file.split_once('\n').unwrap();
            bench.write(&format!("tree/{path}"), format!("{text}\n"));
        }
        bench.ok(&["index", "tree"]);
        bench
    }

    pub fn with_fixture() -> Self {
        let bench = Self::new();
        bench.ok(&["index", repository("fixtures/relay").to_str().unwrap()]);
        bench
    }

    /// With the models that `make demo` installs.
    pub fn with_models_and_fixture() -> Self {
        let bench = Self::new();
        for file in ["wordllama/model.safetensors", "wordllama/tokenizer.json", "minilm.gguf"] {
            bench.write(&format!("home/models/{file}"), fs::read(model(file)).unwrap());
        }
        bench.ok(&["index", repository("fixtures/relay").to_str().unwrap()]);
        bench
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.folder.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    /// A program that sees this bench as the user's home, and none of the real user's settings.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for (name, _) in env::vars().filter(|(name, _)| name.starts_with("INQUEST_") || name.contains("COLOR")) {
            command.env_remove(name);
        }
        // Compiled plugins are shared, or every test would compile them again.
        command
            .env("INQUEST_HOME", self.path("home"))
            .env("INQUEST_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command.env("THIS_SYSTEMS_BINARY", THIS_SYSTEMS_BINARY);
        command.current_dir(self.folder.path());
        command
    }

    /// Runs a line of `sh`, in which `$INQUEST` is the binary.
    pub fn sh(&self, line: &str) -> Run {
        finish(self.command("sh").env("INQUEST", BINARY).args(["-ec", line]), "")
    }

    /// Starts the binary, with what it prints going to the file `log`.
    pub fn start(&self, arguments: &[&str], log: &str) -> Running {
        let log = fs::File::create(self.path(log)).unwrap();
        let mut command = self.command(BINARY);
        Running(
            command.args(arguments).stdin(Stdio::piped()).stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap(),
        )
    }

    pub fn read(&self, path: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(path)).unwrap_or_default()).into_owned()
    }

    /// The text of a file inside a ZIP archive, such as a DOCX.
    pub fn member(&self, archive: &str, name: &str) -> String {
        let mut archive = zip::ZipArchive::new(fs::File::open(self.path(archive)).unwrap()).unwrap();
        std::io::read_to_string(archive.by_name(name).unwrap()).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: &str) -> Run {
        finish(self.command(BINARY).args(arguments), input)
    }

    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> Run {
        let run = self.run(arguments);
        assert_eq!(run.status, 0, "{arguments:?}: {run:#?}");
        run
    }

    /// Expects an error whose message holds `cause`.
    #[track_caller]
    pub fn fails(&self, arguments: &[&str], cause: &str) {
        let run = self.run(arguments);
        assert!(run.status == 2 && run.err.contains(cause) && !run.err.contains("panicked"), "{arguments:?}: {run:#?}");
    }

    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        let run = self.run(&[&["--json"], arguments].concat());
        let document: Value = serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{arguments:?}: {run:#?}"));
        assert_eq!(run.status, i32::from(document["total"] == 0), "{arguments:?}: {run:#?}");
        document
    }

    /// Some fields of each result, joined by spaces.
    #[track_caller]
    pub fn rows(&self, arguments: &[&str], fields: &str) -> Vec<String> {
        rows(&self.json(arguments)["results"], fields)
    }
}

pub fn rows(list: &Value, fields: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let row = |result: &Value| fields.split(' ').map(|field| text(&result[field])).collect::<Vec<_>>().join(" ");
    list.as_array().unwrap().iter().map(row).collect()
}

pub fn finish(command: &mut Command, input: &str) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that fails at once never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}
