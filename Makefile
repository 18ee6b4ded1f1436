# Builds are slow, so their output lives outside the checkout and every clone shares it.
export CARGO_TARGET_DIR ?= $(HOME)/.cache/inquest/target
export PATH := $(PATH):$(HOME)/.cargo/bin
MODELS ?= $(or $(INQUEST_MODELS),$(HOME)/.cache/inquest/models)
PYTHON := $(HOME)/.cache/inquest/python/bin/python
NATIVE := --manifest-path plugins/Cargo.toml --target-dir $(CARGO_TARGET_DIR)/plugins-native
PLUGINS := $(NATIVE) --workspace
CHECKED := --config .cargo/checked.toml --release --workspace
TEST := INQUEST_MODELS="$(MODELS)" cargo test $(CHECKED)
SCRIPTS := .ci tests/clients tests/eval tests/speed
PACKED_MODELS := $(foreach model,$(WITH_MODELS),"$(MODELS)/$(model)")
DEMO := INQUEST_MODELS="$(MODELS)" target/release/inquest --index target/demo/relay

.PHONY: build demo dist windows bench test test-windows test-one test-plugin check lint setup models
.NOTPARALLEL:

build: setup
	cargo build --release --workspace
	mkdir -p target/release
	cp "$(CARGO_TARGET_DIR)/release/inquest" target/release/inquest.new
	mv target/release/inquest.new target/release/inquest

setup:
	.ci/setup build

models:
	.ci/setup models
	"$(PYTHON)" .ci/models.py "$(MODELS)"

# The sample claim comes with a chat model's restatement, so the demo needs no such model. It uses INQUEST_MODEL if set.
demo: build
	.ci/setup models
	"$(PYTHON)" .ci/models.py "$(MODELS)" wordllama minilm.gguf
	mkdir -p target/demo
	$(DEMO) index --force fixtures/relay
	$(DEMO) claim restate @fixtures/claims/throttle.txt --answer fixtures/claims/throttle-reply.txt -o target/demo/claim.toml
	$(DEMO) claim chart @target/demo/claim.toml
	$(DEMO) claim chart @target/demo/claim.toml -o target/demo/chart.html
	$(DEMO) claim chart @target/demo/claim.toml -o target/demo/chart.docx

# WITH_MODELS names models to pack too, such as wordllama.
dist: build
	.ci/setup python
	"$(PYTHON)" .ci/dist.py target/release/inquest target/dist $(PACKED_MODELS)

windows: setup
	.ci/setup python
	.ci/setup windows
	.ci/windows build --release --package inquest
	"$(PYTHON)" .ci/dist.py "$(CARGO_TARGET_DIR)/x86_64-pc-windows-gnu/release/inquest.exe" target/dist $(PACKED_MODELS)

bench: build models
	.ci/setup bench
	INQUEST_MODELS="$(MODELS)" "$(PYTHON)" tests/speed/kernel.py target/release/inquest $(ONLY)

test: setup models lint
	$(TEST)
	cargo test $(PLUGINS)

# The tests themselves run on this system, and drive the exe from the zip.
test-windows: windows models
	.ci/setup checks
	.ci/setup wine
	.ci/under-wine target/dist/inquest-*-windows-x86_64.zip env $(TEST) --features inquest/wine --test product -- $(ONLY)

# ONLY names the tests of the product to run, as in `make test-one ONLY=charts::`.
test-one:
	$(TEST) --test product -- $(ONLY)

# PLUGIN names a plugin's crate, as in `make test-plugin PLUGIN=parser-go`.
test-plugin:
	cargo test $(NATIVE) --package $(PLUGIN) -- $(ONLY)

check:
	cargo fmt --all --check
	cargo fmt --all --check --manifest-path plugins/Cargo.toml
	cargo clippy $(CHECKED) --all-targets -- -D warnings

lint: setup
	.ci/setup checks
	.ci/setup windows
	$(MAKE) check
	cargo clippy $(CHECKED) --features inquest/wine --test product -- -D warnings
	.ci/windows clippy --release --package inquest -- -D warnings
	cargo clippy $(CHECKED) --no-default-features -- -D warnings
	! cargo tree --package inquest --no-default-features --edges normal --prefix none | grep -E '^(ureq|reqwest|rustls) '
	cargo clippy $(PLUGINS) --all-targets -- -D warnings
	shellcheck .ci/run .ci/setup .ci/windows .ci/under-wine tests/windows/inquest
	"$(PYTHON)" -m ruff check --no-cache --line-length 120 $(SCRIPTS)
	"$(PYTHON)" -m ruff format --no-cache --check --line-length 120 $(SCRIPTS)
	"$(PYTHON)" -m mypy --strict --cache-dir "$(CARGO_TARGET_DIR)/mypy" $(SCRIPTS)
