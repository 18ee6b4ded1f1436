//! Numbers that come from roots, series, finite fields and simple rules.

use crate::{check, entry};

fn primes() -> impl Iterator<Item = u64> {
    (2u64..).filter(|&n| (2..n).all(|divisor| !n.is_multiple_of(divisor)))
}

/// Multiplies numbers held as 32-bit limbs, the least significant first.
fn product(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut result = vec![0; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (j, &y) in b.iter().enumerate() {
            carry += u64::from(x) * u64::from(y) + u64::from(result[i + j]);
            result[i + j] = carry as u32;
            carry >>= 32;
        }
        result[i + b.len()] = carry as u32;
    }
    result
}

/// The root of `n` with 64 fraction bits, rounded down. It must be less than 32.
fn root(n: u64, degree: usize) -> u128 {
    (0..69).rev().fold(0, |found, bit| {
        let trial: u128 = found | 1 << bit;
        let limbs = [trial as u32, (trial >> 32) as u32, (trial >> 64) as u32];
        let power = (0..degree).fold(vec![1], |power, _| product(&power, &limbs));
        if u64::from(power[2 * degree]) < n { trial } else { found }
    })
}

fn upper(value: &u64) -> u64 {
    value >> 32
}

fn lower(value: &u64) -> u64 {
    value & 0xffff_ffff
}

#[test]
fn sha2_comes_from_roots_of_primes() {
    let squares: Vec<u64> = primes().take(16).map(|prime| root(prime, 2) as u64).collect();
    let cubes: Vec<u64> = primes().take(80).map(|prime| root(prime, 3) as u64).collect();
    check("SHA-256 initial hash value, also BLAKE2s and BLAKE3", squares[..8].iter().map(upper));
    check("SHA-224 initial hash value, also lower halves of SHA-384's", squares[8..].iter().map(lower));
    check("SHA-512 initial hash value, also BLAKE2b", squares[..8].iter().copied());
    check("SHA-384 initial hash value", squares[8..].iter().copied());
    check("SHA-256 round constants, also upper halves of SHA-512's", cubes[..64].iter().map(upper));
    check("SHA-512 round constants, lower halves", cubes[..8].iter().map(lower));
    check("SHA-512 round constants", cubes);
    // Camellia skips the first hexadecimal digit of each fraction.
    let sigma = |prime| (root(prime, 2) >> 28) as u64 & 0xffff_ffff;
    check("Camellia key schedule constants", [sigma(2), sigma(3)]);
}

#[test]
fn the_md4_family_comes_from_roots_and_sines() {
    let scaled = |n, degree| (root(n, degree) >> 34) as u64;
    check("SHA-1, MD4 or RIPEMD round constant", [scaled(2, 2), scaled(3, 2)]);
    check("SHA-1 or RIPEMD-160 third round constant and fifth state word", [scaled(5, 2), 0xc3d2_e1f0]);
    check("SHA-1 fourth round constant", [scaled(10, 2)]);
    check("RIPEMD round constants", primes().take(4).map(|prime| scaled(prime, 3)).chain([scaled(7, 2)]));
    check("MD5 sine table", (1..=64).map(|i| (f64::from(i).sin().abs() * 2f64.powi(32)) as u64));
}

#[test]
fn the_golden_ratio_and_e_and_pi() {
    let golden = ((root(5, 2) - (1 << 64)) / 2) as u64;
    let delta = upper(&golden);
    check("Golden ratio, 32 bits (TEA, RC5, Serpent, hash mixing)", [delta, (1 << 32) - delta]);
    check("Golden ratio, 64 bits (SplitMix64, Fibonacci hashing, RC5-64)", [golden, golden.wrapping_neg()]);
    check("TEA decryption sum", [lower(&(delta * 32))]);

    let one = 1u128 << 120;
    let e: u128 = (1..40)
        .scan(one, |term, n| {
            *term /= n;
            Some(*term)
        })
        .sum();
    let e = (e >> 56) as u64;
    check("RC5 and RC6 key schedule constant", [upper(&e) | 1, e | 1]);

    // The Bailey-Borwein-Plouffe series gives the digits at any place without those before it.
    let pi_word = |word: u32| {
        let place = 8 * word;
        let series = |offset: u32| {
            (0..place + 24).fold(0u128, |sum, k| {
                let divisor = u128::from(8 * k + offset);
                let power = (k..place).fold(1, |power, _| power * 16 % divisor);
                sum + ((power << 96) >> (4 * k.saturating_sub(place))) / divisor
            })
        };
        u64::from(((4 * series(1)).wrapping_sub(2 * series(4) + series(5) + series(6)) >> 64) as u32)
    };
    check("Pi fraction words (Blowfish P-array, BLAKE, seeds)", (0..4).map(pi_word));
    check("Pi fraction, 64-bit words (BLAKE-512, hash seeds)", [0, 2].map(|i| pi_word(i) << 32 | pi_word(i + 1)));
    check("Blowfish S-box", (18..22).map(pi_word));
}

/// Multiplies in GF(256); `modulus` is the field's polynomial without its top bit.
fn multiply(a: u8, b: u8, modulus: u8) -> u8 {
    (0..8).rev().fold(0, |sum, bit| (sum << 1) ^ ((sum >> 7) * modulus) ^ ((b >> bit & 1) * a))
}

#[test]
fn aes_and_reed_solomon_come_from_gf256() {
    let substitute = |x| {
        let inverse = (1..=255).find(|&y| multiply(x, y, 0x1b) == 1).unwrap_or(0);
        (0..5).fold(0x63, |sum, turn| sum ^ inverse.rotate_left(turn))
    };
    let forward: Vec<u8> = (0..=255).map(substitute).collect();
    let backward: Vec<u8> = (0..8).map(|x| forward.iter().position(|&y| y == x).unwrap() as u8).collect();
    check("AES S-box", forward[..8].iter().map(|&byte| byte.into()));
    check("AES inverse S-box", backward.iter().map(|&byte| byte.into()));
    for (name, sbox, column) in [("encryption", &forward, [2, 1, 1, 3]), ("decryption", &backward, [14, 9, 13, 11])] {
        let words = || sbox[..4].iter().map(|&byte| column.map(|factor| multiply(byte, factor, 0x1b)));
        check(&format!("AES {name} T-table, big-endian"), words().map(|word| u32::from_be_bytes(word).into()));
        check(&format!("AES {name} T-table, little-endian"), words().map(|word| u32::from_le_bytes(word).into()));
    }
    let power = |exponent, modulus| u64::from((0..exponent).fold(1, |value, _| multiply(value, 2, modulus)));
    check("AES round constants, from the fifth", (4..10).map(|i| power(i, 0x1b)));
    check("AES round constants as words, from the fifth", (4..10).map(|i| power(i, 0x1b) << 24));
    check("Reed-Solomon GF(256) powers, from the seventh", (6..14).map(|i| power(i, 0x1d)));
}

fn reflect(value: u64, width: u32) -> u64 {
    value.reverse_bits() >> (64 - width)
}

/// The remainder of `message` times x^`width`, divided by x^`width` + `polynomial`.
fn remainder(message: u64, polynomial: u64, width: u32) -> u64 {
    let divisor = 1 << width | u128::from(polynomial);
    let step = |rest: u128, bit: u32| if rest >> (width + bit) & 1 == 1 { rest ^ divisor << bit } else { rest };
    (0..64).rev().fold(u128::from(message) << width, step) as u64
}

#[test]
fn crc_tables_come_from_their_polynomials() {
    // The last column is the published CRC of "123456789", which ties each polynomial to its name.
    for (name, width, polynomial, reflected, initial, last_xor, published) in [
        ("CRC-32", 32, 0x04c1_1db7, true, true, true, 0xcbf4_3926),
        ("CRC-32C", 32, 0x1edc_6f41, true, true, true, 0xe306_9283),
        ("CRC-32K", 32, 0x741b_8cd7, true, true, false, 0xd2c2_2f51),
        ("CRC-32Q", 32, 0x8141_41ab, false, false, false, 0x3010_bf7f),
        ("CRC-64/ECMA", 64, 0x42f0_e1eb_a9ea_3693, true, true, true, 0x995d_c9bb_df19_39fa),
        ("CRC-64/Jones", 64, 0xad93_d235_94c9_35a9, true, false, false, 0xe9c6_d914_c4b8_d9ca),
        ("CRC-64/NVMe", 64, 0xad93_d235_94c9_3659, true, true, true, 0xae8b_1486_0a79_9888),
        ("CRC-16/CCITT", 16, 0x1021, true, false, false, 0x2189),
        ("CRC-16/IBM", 16, 0x8005, true, false, false, 0xbb3d),
        ("CRC-16/DNP", 16, 0x3d65, true, false, true, 0xea82),
        ("CRC-16/T10-DIF", 16, 0x8bb7, false, false, false, 0xd0db),
        ("CRC-8/SMBus", 8, 0x07, false, false, false, 0xf4),
        ("CRC-8/Maxim", 8, 0x31, true, false, false, 0xa1u64),
    ] {
        let ones = u64::MAX >> (64 - width);
        let orient = |value, width| if reflected { reflect(value, width) } else { value };
        let crc = b"123456789".iter().fold(ones * u64::from(initial), |crc, &byte| {
            (crc << 8 & ones) ^ remainder(crc >> (width - 8) ^ orient(byte.into(), 8), polynomial, width)
        });
        assert_eq!(orient(crc, width) ^ (ones * u64::from(last_xor)), published, "{name}");

        if width > 16 {
            check(&format!("{name} polynomial"), [polynomial, reflect(polynomial, width)]);
        }
        check(&format!("{name} table"), (0..8).map(|i| remainder(i, polynomial, width)));
        if reflected || width == 8 {
            let member = |i| reflect(remainder(reflect(i, 8), polynomial, width), width);
            check(&format!("{name} table, reflected"), (0..8).map(member));
        }
    }
    check("CRC-32 residue", [reflect(remainder(0xffff_ffff, 0x04c1_1db7, 32), 32)]);
    check("QR code version information table", (7..13).map(|version| version << 12 | remainder(version, 0xf25, 12)));
}

#[test]
fn fnv_offsets_hash_a_fixed_phrase() {
    for (width, prime) in [(32, 1 << 24 | 0x193), (64, 1 << 40 | 0x1b3)] {
        let phrase = br"chongo <Landon Curt Noll> /\../\";
        let hash = phrase.iter().fold(0u64, |hash, &byte| hash.wrapping_mul(prime) ^ u64::from(byte));
        check(&format!("FNV {width}-bit prime"), [prime]);
        check(&format!("FNV {width}-bit offset basis"), [hash & u64::MAX >> (64 - width)]);
    }
}

#[test]
fn de_bruijn_multipliers_give_every_bit_its_own_slot() {
    let multiplier = |meaning| entry(meaning).numbers()[0] as u32;
    let table = |multiplier: u32, input: fn(u64) -> u32| {
        let bit_in = |slot| (0..32).find(|&bit| input(bit).wrapping_mul(multiplier) >> 27 == slot);
        (0..32).map(|slot| bit_in(slot).expect("every slot is used")).collect::<Vec<_>>()
    };
    let zeros = table(multiplier("De Bruijn multiplier, 32-bit trailing zeros"), |bit| 1 << bit);
    let logarithms = table(multiplier("De Bruijn multiplier, 32-bit logarithm"), |bit| u32::MAX >> (31 - bit));
    check("De Bruijn table, trailing zeros", zeros.into_iter().take(8));
    check("De Bruijn table, logarithm", logarithms.into_iter().take(8));
    for multiplier in entry("De Bruijn multiplier, 64-bit").numbers() {
        assert_eq!((0..64).fold(0u64, |slots, bit| slots | 1 << (multiplier << bit >> 58)), u64::MAX);
    }
}

#[test]
fn bit_tricks() {
    let masks = [3, 5, 17].map(|divisor| u64::MAX / divisor);
    let bytes = [u64::MAX / 255, (u64::MAX / 255) << 7];
    check("Population count or bit reversal masks, 64-bit", masks);
    check("Population count or bit reversal masks, 32-bit", masks.iter().map(lower));
    check("Zero byte search in a word, 64-bit", bytes);
    check("Zero byte search in a word, 32-bit", bytes.iter().map(lower));
    check("Bit reversal table", (0..8).map(|i| reflect(i, 8)));
    check("Division by ten through multiplication", [35, 67].map(|shift| (1u128 << shift).div_ceil(10) as u64));
    check("Division by a hundred through multiplication", [(1u64 << 37).div_ceil(100)]);
    check("IEEE 754 double exponent mask", [f64::INFINITY.to_bits()]);
    check("IEEE 754 double quiet NaN", [f64::INFINITY.to_bits() | 1 << 51]);
    check("IEEE 754 single exponent mask", [f32::INFINITY.to_bits().into()]);
}

#[test]
fn codec_tables() {
    let zigzag = |side: u64| {
        let mut cells: Vec<u64> = (0..side * side).collect();
        cells.sort_by_key(|cell| {
            let row = cell / side;
            let column = cell % side;
            (row + column, if (row + column).is_multiple_of(2) { column } else { row })
        });
        cells
    };
    let order = zigzag(8);
    check("JPEG zigzag order", order[..8].iter().copied());
    check("JPEG inverse zigzag order", (0..8).map(|cell| order.iter().position(|&at| at == cell).unwrap() as u64));
    check("H.264 4x4 zigzag scan", zigzag(4).into_iter().take(8));
    check("Deflate length bases, from the ninth", (8..16).map(|code| 3 + ((4 + code % 4) << (code / 4 - 1))));
    check("Deflate distance bases, from the fifth", (4..12).map(|code| 1 + ((2 + code % 2) << (code / 2 - 1))));
    let luma = |scale: f64| [0.299, 0.587, 0.114].map(|weight| (weight * scale).round() as u64);
    check("BT.601 luma weights", luma(1000.0));
    check("BT.601 luma weights, 16-bit fixed point", luma(65536.0));
}
