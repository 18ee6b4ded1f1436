//! The wasmtime engine, its compile cache, and the limits on one call.

use crate::guest::{Guest, TABLE_ELEMENTS};
use crate::{Error, Fault, Kind, Plugin, Sandbox, wire};
use inquest_syntax::hex;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use std::time::Duration;
use std::{fs, thread};
use wasmtime::component::{Component, HasSelf, InstancePre, Linker};
use wasmtime::{
    Config, Enabled, Engine, InstanceAllocationStrategy, PoolingAllocationConfig, Store, Trap, UpdateDeadline,
};

const TICK: Duration = Duration::from_millis(100);
const MIB: usize = 1 << 20;

/// The memory, time and output that one call to a plugin may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub memory: usize,
    /// Granted once, and again for each MiB of input.
    pub time: Duration,
    pub output: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory: 1024 * MIB, time: Duration::from_secs(20), output: 256 * MIB }
    }
}

pub(crate) struct Runtime {
    engine: Engine,
    linker: Linker<Guest>,
}

impl Runtime {
    fn start() -> wasmtime::Result<Self> {
        let mut config = Config::new();
        config.epoch_interruption(true).wasm_backtrace_max_frames(None).generate_address_map(false);
        // A pool makes fresh instances cheap, but reserves more address space than some systems grant.
        let engine = match cfg!(target_os = "linux").then(|| Engine::new(&pooled(config.clone()))) {
            Some(Ok(engine)) => engine,
            // Under such a cap, memories must be no larger than their contents.
            Some(Err(_)) => Engine::new(config.memory_reservation(0).memory_reservation_for_growth(16 << 20))?,
            None => Engine::new(&config)?,
        };
        let mut linker = Linker::new(&engine);
        wire::terms::TermExtractor::add_to_linker::<_, HasSelf<_>>(&mut linker, |guest| guest)?;

        let weak = engine.weak();
        thread::Builder::new().name("sandbox-clock".into()).spawn(move || {
            while weak.upgrade().map(|engine| engine.increment_epoch()).is_some() {
                thread::sleep(TICK);
            }
        })?;
        Ok(Self { engine, linker })
    }

    fn link(&self, plugin: &Plugin, cache: Option<&Path>) -> Result<InstancePre<Guest>, Fault> {
        let mut key = DefaultHasher::new();
        self.engine.precompile_compatibility_hash().hash(&mut key);
        let digest = hex(&plugin.digest()[..16]);
        let file = cache.map(|folder| folder.join(format!("{digest}-{:016x}.compiled", key.finish())));

        let component = match file.as_deref().and_then(|file| self.cached(file)) {
            Some(component) => component,
            None => {
                let component = self.compile(&plugin.component()?)?;
                // Without a cache the next run is slower, and no more.
                let _ = file.map(|file| keep(&component, &file));
                component
            }
        };
        self.check_world(&component, plugin.manifest.kind).map_err(Fault::Load)?;
        self.linker.instantiate_pre(&component).map_err(|error| Fault::Load(format!("{error:#}")))
    }

    /// The linker would refuse these too, in words that do not say what to do.
    fn check_world(&self, component: &Component, kind: Kind) -> Result<(), String> {
        let shape = component.component_type();
        let wanted = format!("inquest:plugin/{}@", kind.interface());
        if let Some((name, _)) = shape.imports(&self.engine).find(|(name, _)| !name.starts_with("inquest:plugin/")) {
            return Err(format!(
                "it imports `{name}`, and a plugin gets no WASI or other import; build it for wasm32-unknown-unknown"
            ));
        }
        match shape.exports(&self.engine).find_map(|(name, _)| name.strip_prefix(&wanted)) {
            Some(version) if version.starts_with("1.") => Ok(()),
            Some(version) => Err(format!(
                "it was built for version {version} of the plugin API, and this Inquest has 1.0; build it again"
            )),
            None => Err(format!("it does not export `{wanted}1.0.0`; check `kind` in its plugin.toml")),
        }
    }

    fn cached(&self, file: &Path) -> Option<Component> {
        let bytes = fs::read(file).ok()?;
        let (code, checksum) = bytes.split_last_chunk::<4>()?;
        if crc32fast::hash(code) != u32::from_le_bytes(*checksum) {
            return None;
        }
        // SAFETY: `keep` wrote these bytes into the user's own cache folder, and the checksum shows them whole.
        unsafe { Component::deserialize(&self.engine, code) }.ok()
    }

    /// Compiles on threads of its own: the caller's pool may be waiting for this very plugin.
    fn compile(&self, bytes: &[u8]) -> Result<Component, Fault> {
        if !bytes.starts_with(b"\0asm") || bytes.get(6) != Some(&1) {
            return Err(Fault::Load("it is not a WebAssembly component; `inquest plugin build` makes one".into()));
        }
        let compile = || {
            let pool = rayon::ThreadPoolBuilder::new().build().map_err(|error| error.to_string())?;
            pool.install(|| Component::from_binary(&self.engine, bytes)).map_err(|error| format!("{error:#}"))
        };
        let compiled = thread::scope(|scope| scope.spawn(compile).join());
        compiled.unwrap_or_else(|_| Err("the compiler failed".into())).map_err(Fault::Load)
    }
}

fn pooled(mut config: Config) -> Config {
    let slots = 16 + rayon::current_num_threads() as u32 * 2;
    let mut pool = PoolingAllocationConfig::new();
    pool.total_memories(slots).total_tables(slots * 4).table_elements(TABLE_ELEMENTS).max_unused_warm_slots(slots);
    // What stays resident is zeroed after every call, however little of it that call used.
    pool.linear_memory_keep_resident(MIB).table_keep_resident(MIB).pagemap_scan(Enabled::Auto);
    config.allocation_strategy(InstanceAllocationStrategy::Pooling(pool));
    config
}

fn keep(component: &Component, file: &Path) -> wasmtime::Result<()> {
    let folder = file.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let code = component.serialize()?;
    inquest_system::replace_file(file, |out| {
        out.write_all(&code)?;
        out.write_all(&crc32fast::hash(&code).to_le_bytes())
    })?;
    Ok(())
}

impl Sandbox {
    /// Runs `call` in a fresh store, and names whatever goes wrong.
    pub(crate) fn call<T>(
        &self,
        plugin: &Plugin,
        input_bytes: usize,
        call: impl FnOnce(&mut Store<Guest>, InstancePre<Guest>) -> wasmtime::Result<Result<T, String>>,
    ) -> Result<T, Error> {
        let runtime = self.runtime.get_or_init(|| Runtime::start().map_err(|error| format!("{error:#}")));
        let runtime = runtime.as_ref().map_err(|reason| Error::Engine(reason.clone()))?;
        let linked = plugin.linked.get_or_init(|| runtime.link(plugin, self.cache.as_deref()));
        let linked = linked.clone().map_err(|fault| plugin.failed(fault))?;

        let guest = Guest { memory_left: self.limits.memory, out_of_memory: false, vocabulary: None };
        let mut store = Store::new(&runtime.engine, guest);
        store.limiter(|guest| guest);
        store.set_hostcall_fuel(self.limits.output);

        let allowed = self.limits.time * (1 + input_bytes / MIB) as u32;
        // Ticks, not the clock: a laptop that sleeps must not cost a file its structure.
        let mut ticks_left = allowed.div_duration_f32(TICK) as u32;
        let interrupt = self.interrupt.clone();
        store.set_epoch_deadline(1);
        store.epoch_deadline_callback(move |_| {
            ticks_left = ticks_left.saturating_sub(1);
            let stop = ticks_left == 0 || interrupt.is_raised();
            Ok(if stop { UpdateDeadline::Interrupt } else { UpdateDeadline::Continue(1) })
        });

        let error = match call(&mut store, linked) {
            Ok(answer) => return answer.map_err(Error::Refused),
            Err(error) => error,
        };
        let message = format!("{error:#}");
        Err(plugin.failed(match error.downcast_ref::<Trap>() {
            Some(Trap::Interrupt) if self.interrupt.is_raised() => return Err(Error::Interrupted),
            Some(Trap::Interrupt) => Fault::Time(allowed.as_secs()),
            _ if store.data().out_of_memory => Fault::Memory(self.limits.memory / MIB),
            Some(trap) => Fault::Trap(trap.to_string()),
            None if message.contains("fuel") => Fault::Output(self.limits.output / MIB),
            None => Fault::Contract(message),
        }))
    }
}
