//! The packages, unpacked away from the checkout and run with no network.

use crate::bench::{BINARY, Bench, SMOLLM2, model, one_model_at_a_time, python, repository};

#[test]
#[cfg_attr(feature = "wine", ignore = "these are the packages for Linux; windows.rs tries the zip")]
fn each_package_does_the_main_job_with_no_network() {
    let bench = Bench::new();
    let _turn = one_model_at_a_time();
    let script = repository(".ci/dist.py");
    let embedder = model("wordllama");
    let model = model(SMOLLM2);
    let made = bench.sh(&format!(
        "'{}' '{}' '{BINARY}' dist '{embedder}'; (cd dist; sha256sum --check SHA256SUMS)
         mkdir tar; tar -xf dist/*.tar.gz -C tar --strip-components 1; (cd tar; sha256sum --quiet --check SHA256SUMS)
         dpkg-deb --extract dist/*.deb deb; dpkg-deb --field dist/*.deb Depends",
        python(),
        script.display()
    ));
    assert!(made.status == 0 && made.out.contains("libc6"), "{made:#?}");
    let licences = bench.read("tar/share/doc/inquest/THIRD-PARTY.txt");
    assert!(
        ["wasmtime ", "tree-sitter-c ", "llama-cpp-sys-2 ", "Permission is hereby granted"]
            .iter()
            .all(|it| licences.contains(it))
    );

    for prefix in ["tar", "deb/usr"] {
        let job = format!(
            "cp '{model}' {prefix}/share/inquest/models; samples={prefix}/share/doc/inquest/fixtures
             offline() {{ unshare --map-root-user --net env -i HOME=\"$PWD/user/{prefix}\" {prefix}/bin/inquest \"$@\"; }}
             offline index $samples/relay; offline claim analyze @$samples/claims/throttle.txt --top 1 --model {SMOLLM2}
             offline claim chart @$samples/claims/throttle.txt -o chart.docx"
        );
        let run = bench.sh(&job);
        assert!(
            run.status == 0
                && ["wordllama", "gateway/throttle.c", "Wrote chart.docx"].iter().all(|it| run.out.contains(it)),
            "{run:#?}"
        );
        assert!(run.err.contains("SmolLM2"), "{run:#?}");
    }
}
