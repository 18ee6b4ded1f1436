use crate::Parser;
use inquest_parser_testing::Harness;

const BASH: Harness = Harness::new::<Parser>("bash");

#[test]
fn units_and_calls() {
    let text = r#"#!/bin/bash
source "$(dirname "$0")/lib/log.sh"
. /etc/profile
LIMIT=4
# Cleans up.
clean-up() { rm -f "$1"; }
function main {
  local name=$(log::name "$LIMIT") other
  trap clean-up EXIT
  LANG=C exec sort "$name" | uniq
  inner() ( return 0 )
}
main "$@"
"#;
    let expected = "
        import lib/log.sh own
        import /etc/profile
        unit 6-6 function clean-up
        unit 7-12 function main is entry_point
        unit 11-11 function inner
        comment clean-up: # Cleans up.
        variable LIMIT=4
        call plain dirname(1)
        call plain rm(2)
        call plain log::name(1)
        call plain trap(2)
        call plain exec(2)
        call plain sort(1)
        call plain uniq(0)
        call plain main(1)
        reference LIMIT
        reference clean-up
        reference EXIT
    ";
    BASH.check("a.sh", text, expected);
}

#[test]
fn tokens() {
    let text = r#"f() {
  local a=0x10
  grep -v --count word "x${a}y" <<END
one $HOME two
END
  case $a in fast*|slow) ;; esac
}
"#;
    let expected = r#"
        number 0x10 is 16
        string "x${a}y"
        string one $HOME two
        tokens f:function
        tokens local:keyword a:variable 0x10:number
        tokens grep:call -v:keyword --count:variable word:variable "x:string a:variable y":string END:variable
        tokens one:string HOME:variable two:string
        tokens END:variable
        tokens case:keyword a:variable in:keyword fast*:variable slow:variable esac:keyword
    "#;
    BASH.check("a.sh", text, expected);
}

#[test]
fn a_fault_loses_no_function() {
    let text = r#"first() {
  [[ $1 == -@(a|b*(c)) && ${2//[\"\']/} ]] && pick
  if then fi )
  cat <<END
shown() { }
END
}
function second { go; }
"#;
    let expected = "
        unit 1-7 function first
        unit 8-8 function second
        call plain pick(0)
        call plain cat(0)
        call plain go(0)
        problem 1-7
    ";
    BASH.check("a.sh", text, expected);
}

#[test]
fn every_beginning_of_a_script_gives_a_sound_answer() {
    let text = "é() { [[ $a == @(é|b) ]] && . \"${b%é}/c\" <<X\n$(é \\é)\nX\n}";
    BASH.check_every_beginning("a.sh", text);
}
